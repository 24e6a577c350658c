use super::*;

#[test]
fn bounds_turn_an_index_into_a_position() {
    let bounds = Bounds(-2, 5);
    assert_eq!(
        (bounds.at(-2, LINE), bounds.at(5, LINE), bounds.positions(3, 3, LINE)),
        (Ok(0), Ok(7), Ok(5..8))
    );
    for index in [-3, 6, i32::MIN, i32::MAX] {
        assert_eq!(
            message(bounds.at(index, LINE)),
            format!("index {index} is out of the range -2..5")
        );
    }
    assert_eq!(message(bounds.positions(3, 4, LINE)), "index 6 is out of the range -2..5");
    assert_eq!(message(bounds.check(6, LINE)), "value 6 is out of the range -2..5");
}

#[test]
fn a_large_array_stays_off_the_stack() {
    let small_stack = std::thread::Builder::new().stack_size(64 << 10);
    let last = small_stack.spawn(|| {
        let mut array = <Box<[[i32; 4]; 50_000]>>::zero();
        array[49_999][3] = 1;
        let mut bytes = vec![0; 800_000];
        store(&mut bytes, 0, &array.duplicate());
        load::<Box<[[i32; 4]; 50_000]>>(&bytes, 0)[49_999]
    });
    assert_eq!(last.unwrap().join().unwrap(), [0, 0, 0, 1]);
}

#[test]
fn the_layout_of_components_is_fixed() {
    fn check<T: Component + PartialEq + std::fmt::Debug>(value: T, expected: &[u8]) {
        let mut bytes = vec![0xff; T::SIZE];
        store(&mut bytes, 0, &value);
        assert_eq!((&bytes[..], load(expected, 0)), (expected, value));
    }
    check(-2_i32, &[0xfe, 0xff, 0xff, 0xff]);
    check([0x0102_u16, 3], &[2, 1, 3, 0]);
    check([true, false], &[1, 0]);
    check(1.0_f32, &[0, 0, 0x80, 0x3f]);
    check(1.0 + f64::EPSILON, &[0, 0, 0xf0, 0x3f, 1, 0, 0, 0]);
    check(Set::<0, 1>::of(&[(0, 1), (63, 63)]), &[3, 0, 0, 0, 0, 0, 0, 0x80]);
    check(Pointer::NIL, &[0; 4]);
}

#[test]
fn sets_are_ordered_by_inclusion() -> Result {
    type Wide = Set<-64, 3>;
    let (low, high) = (Wide::of(&[(-3, 70)]), Wide::EMPTY.with_range(60, 99, LINE)?);
    assert_eq!(
        [low + high, low * high, low - high],
        [(-3, 99), (60, 70), (-3, 59)].map(|range| Wide::of(&[range]))
    );
    assert!(low * high <= low && low >= low - high && low.partial_cmp(&high).is_none());
    assert_eq!(
        [-3, -4, 1000, i32::MIN].map(|member| low.contains(member)),
        [true, false, false, false]
    );
    assert_eq!(low.with_range(1000, 999, LINE), Ok(low));
    assert_eq!(message(low.with(128, LINE)), "set member 128 is out of the range -64..127");
    assert_eq!(message(low.within(0, 99, LINE)), "set member -3 is out of the range 0..99");
    Ok(())
}

#[test]
fn nil_and_disposed_pointers_are_faults() -> Result {
    let mut heap = Heap::<i32>::default();
    let pointer = heap.allocate(LINE)?;
    *heap.at_mut(pointer, LINE)? = 5;
    assert_eq!(heap[heap.live(pointer, LINE)?], 5);
    heap.dispose(pointer, LINE)?;
    assert_eq!(message(heap.dispose(pointer, LINE)), "the pointer's variable has been disposed of");
    assert_eq!(message(heap.at(Pointer::NIL, LINE)), "the pointer is nil");
    let reused = heap.allocate(LINE)?;
    assert_eq!((reused, heap[reused]), (pointer, 0));
    Ok(())
}
