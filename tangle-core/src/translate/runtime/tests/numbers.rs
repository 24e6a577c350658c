//! The expected numerals are what `fpc -Miso` writes.

use super::*;

#[test]
fn mod_is_never_negative() {
    assert_eq!((modulo(-7, 3, LINE), div(-7, 3, LINE)), (Ok(2), Ok(-2)));
    assert_eq!(div(i32::MIN, -1, LINE), Ok(i32::MIN));
    assert_eq!(message(modulo(1, 0, LINE)), "division by zero");
    assert_eq!(message(modulo(1, -2, LINE)), "mod by the negative number -2");
}

#[test]
fn checked_arithmetic_finds_overflow() {
    let (min, max) = (i32::MIN, i32::MAX);
    for outcome in [
        add(max, 1, LINE),
        sub(min, 1, LINE),
        mul(max, 2, LINE),
        neg(min, LINE),
        abs(min, LINE),
        sqr(46341, LINE),
    ] {
        assert_eq!(message(outcome), "integer overflow");
    }
}

#[test]
fn reals_become_integers() {
    assert_eq!([2.5, -2.5, 2.4].map(|x| round(x, LINE)), [Ok(3), Ok(-3), Ok(2)]);
    assert_eq!([-2.9, 2147483647.9].map(|x| trunc(x, LINE)), [Ok(-2), Ok(i32::MAX)]);
    assert_eq!(message(trunc(3e20, LINE)), "no integer is near 3e20");
    assert!(round(f64::NAN, LINE).is_err());
    assert_eq!(message(sqrt(-1.0, LINE)), "square root of -1.0");
    assert_eq!(message(ln(0.0, LINE)), "logarithm of 0.0");
    assert_eq!(message(divide(1.0, 0.0, LINE)), "division by zero");
}

#[test]
fn a_narrow_field_cuts_strings_but_not_numbers() {
    for (width, expected) in [(0, "-42"), (2, "-42trab x"), (5, "  -42 true  abc    x")] {
        let text = written(|host| {
            host.write_int(Text::OUTPUT, -42, width, LINE)?;
            host.write_bool(Text::OUTPUT, true, width, LINE)?;
            host.write_padded(Text::OUTPUT, b"abc", width, LINE)?;
            host.write_char(Text::OUTPUT, b'x', width, LINE)
        });
        assert_eq!(text, expected);
    }
    assert_eq!(written(|host| host.write_int(Text::OUTPUT, i32::MIN, 1, LINE)), "-2147483648");
}

#[test]
fn the_floating_form() {
    for (value, width, expected) in [
        (1234.5678, REAL_WIDTH, " 1.2345678000000000e+003"),
        (-1234.5678, 11, "-1.235e+003"),
        (9.9999, 1, " 1.0e+001"),
        (1.25, 9, " 1.3e+000"),
        (0.0, 10, " 0.00e+000"),
        (1.0 / 3.0, 26, "   3.3333333333333331e-001"),
    ] {
        assert_eq!(written(|host| host.write_real(Text::OUTPUT, value, width, LINE)), expected);
    }
}

#[test]
fn the_fixed_form() {
    for (value, width, places, expected) in [
        (9.9999, 6, 2, " 10.00"),
        (0.125, 1, 2, "0.13"),
        (2.675, 1, 2, "2.68"),
        (0.149999999, 1, 1, "0.1"),
        (0.5, 1, 0, "1"),
        (-0.0001, 1, 2, "-0.00"),
        (0.1, 1, 20, "0.10000000000000001000"),
        (1e20, 1, 1, "100000000000000000000.0"),
    ] {
        assert_eq!(
            written(|host| host.write_fixed(Text::OUTPUT, value, width, places, LINE)),
            expected
        );
    }
}

#[test]
fn numbers_are_read_across_lines() -> Result {
    let mut host = Host::memory().with_input(" +12\n\t-2147483648 -1.5e+2 3x");
    let input = Text::INPUT;
    assert_eq!((host.read_int(input, LINE)?, host.read_int(input, LINE)?), (12, i32::MIN));
    assert_eq!((host.read_real(input, LINE)?, host.read_real(input, LINE)?), (-150.0, 3.0));
    assert_eq!(rest(&mut host, input)?, "x|");
    Ok(())
}

#[test]
fn a_bad_number_is_a_fault() {
    for (input, expected) in [
        ("x", "expected a digit in the terminal, found `x`"),
        (" \n", "reading past the end of the terminal"),
        ("99999999999999999999999", "a number in the terminal is too large"),
    ] {
        assert_eq!(message(Host::memory().with_input(input).read_int(Text::INPUT, LINE)), expected);
    }
}
