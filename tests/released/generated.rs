//! What `web_include!` makes of a Pascal web.

use std::error::Error;
use std::fmt::Debug;
use std::path::Path;
use std::process::ExitCode;

use items::{Fault, FaultType, FilesType, Host, Lookup, Pair, Program, TableEntry, TrafficLight};

use crate::implement;

mod items {
    web_macro::web_include!("webs/items.web");

    impl Program {
        fn year(&mut self) -> i32 {
            1983
        }

        fn today(&mut self, day: &mut i32) {
            *day = 7;
        }

        fn parsed(&mut self, digit: u8) -> Result<i32, Fault> {
            match digit {
                b'0'..=b'9' => Ok(i32::from(digit - b'0')),
                b' ' => Err(Fault::from("blank")),
                _ => Err(Fault::from(String::from("not a digit"))),
            }
        }
    }
}

#[test]
fn items_keep_their_signatures_and_traits() {
    let _: fn() -> ExitCode = items::main;
    let _: fn(Host) -> Program = Program::new;
    let _: fn(&mut Program) -> Result<(), Fault> = Program::run;
    let _: [fn() -> Host; 3] = [Host::system, Host::memory, Host::default];
    implement!([Send + 'static]: Program, Host);
    implement!([Error + Clone + Eq + Send + Sync + 'static]: Fault);
    implement!([Copy + Debug + Ord]: TrafficLight);
    implement!([Copy + Debug + PartialEq]: TableEntry, Pair);
}

#[test]
fn the_real_system_has_the_disk() {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("data");
    let has_file = |host: Host| Program::new(host.with_area("Data", [&data])).has_file();
    assert_eq!((has_file(Host::system()), has_file(Host::memory())), (Ok(true), Ok(false)));
}

#[test]
fn a_program_runs_in_memory() {
    let host = Host::memory().with_args(vec![String::from("in"), String::from("out")]);
    let mut program = Program::new(host.with_input(b"40\n").with_file("in", "2\n"));
    program.run().unwrap();
    let host: &Host = &program.host;
    let (output, file): (&[u8], Option<&[u8]>) = (host.output(), host.file("out"));
    assert_eq!((output, file), (&b"Items\n"[..], Some(&b"42\n"[..])));
    assert_eq!(host.file(Path::new("missing")), None);
}

#[test]
fn an_area_is_given_by_a_method_or_an_argument() {
    let has_file = |host: Host| Program::new(host.with_file("data/real64.bin", "")).has_file();
    assert_eq!(has_file(Host::memory()), Ok(false));
    assert_eq!(has_file(Host::memory().with_area("Data", ["none", "data"])), Ok(true));
    assert_eq!(has_file(Host::memory().with_args(["--area", "Data=data"])), Ok(true));
    assert_eq!(has_file(Host::memory().with_args(["--", "--area", "Data=data"])), Ok(false));
}

#[test]
fn constants_and_variables_have_the_documented_types() {
    let constants: (i32, f64, u8, bool) =
        (items::PAGE_SIZE, items::RATE, items::INITIAL, items::VERBOSE);
    assert_eq!((constants, &items::TITLE[..]), ((60, 0.25, b'i', true), &b"Items"[..]));

    let mut program = Program::new(Host::memory());
    let scalars: (i32, i32, u8, bool, f64) =
        (program.word_count, program.digit, program.letter, program.done, program.ratio);
    assert_eq!(scalars, (0, 0, 0, false, 0.0));
    let (small, large): ([u8; 3], Box<[i32; 1000]>) = (program.small, program.large.clone());
    assert_eq!((small, large[999]), ([0; 3], 0));
    assert_eq!(program.latest, TableEntry { amount: 0_i32, light: TrafficLight::Red });
    assert_eq!(program.tight, Pair { low: 0_u8, high: 0_i16 });
    assert_eq!((TrafficLight::DarkGreen.ord(), TrafficLight::nth(0)), (1, TrafficLight::Red));

    let cell: &mut items::Word = &mut program.cell;
    cell.set_whole(0x0201);
    cell.set_b0(7);
    assert_eq!((cell.whole(), cell.b0(), cell.b1()), (0x0207, 7, 2));

    assert_eq!(program.link, program.other_link);
    program.loop_().unwrap();
    assert!(program.letters.contains(b'a') && program.link != program.other_link);
}

#[test]
fn names_that_clash_are_changed_as_they_were() {
    let mut program = Program::new(Host::memory());
    program.run_().unwrap();
    assert_eq!((program.done, program.match_, program.host_, items::POOL_), (true, 0, 0, 3));
    let values = (program.result, program.kind, program.damage);
    assert_eq!(values, (Lookup::Hit, FilesType::One, FaultType::Minor));
}

#[test]
fn routines_are_methods() {
    let mut program = Program::new(Host::memory());
    let (mut each, mut rest) = (0, 0);
    let outcome: Result<(), Fault> = program.split(17, 5, &mut each, &mut rest);
    assert_eq!((outcome, each, rest), (Ok(()), 3, 2));
    // The web passes `bump` a global that it also reads. Rust still passes a plain `&mut`.
    program.word_count = 10;
    program.bump(&mut each).unwrap();
    assert_eq!((each, program.days(), program.digit_of(b'4')), (13, Ok(1990), Ok(4)));
}

#[test]
fn a_fault_says_what_and_where() {
    let mut program = Program::new(Host::memory());
    let fault = program.split(1, 0, &mut 0, &mut 0).unwrap_err();
    let (message, file, line): (&str, &'static str, u32) =
        (fault.message(), fault.file(), fault.line());
    assert!(file.ends_with("items.web") && line == 22 && !message.is_empty());
    assert_eq!(fault.to_string(), format!("{file}:22: {message}"));
    assert_eq!((fault.label(), program.give_up().unwrap_err().label()), (None, Some(99_u32)));

    let external = program.digit_of(b'x').unwrap_err();
    assert_eq!((external.message(), external.line()), ("not a digit", 20));
    assert_eq!(program.digit_of(b' ').unwrap_err().message(), "blank");
}
