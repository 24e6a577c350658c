@x Start less sure.
    pub fn new(mean: f64) -> Self { Filter { mean, variance: 1.0 } }
@y
    pub fn new(mean: f64) -> Self { Filter { mean, variance: 4.0 } }
@z
