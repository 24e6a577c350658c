//! Cancelling, and `halt`. No test here depends on time: the program itself has the flag set.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::batch::{Batch, render, translation, try_translation};

mod endless {
    web_macro::web_include!("embedded/endless.web");

    impl Program {
        fn started(&mut self) {
            self.host.data::<super::Flag>().unwrap().store(true, super::Ordering::Relaxed);
        }

        fn again(&mut self, n: i32) -> Result<i32, Fault> {
            self.twice(n)
        }
    }
}

mod halting {
    web_macro::web_include!("embedded/halting.web");

    impl Program {
        fn call_back(&mut self) -> Result<(), Fault> {
            self.stop(5)
        }
    }
}

type Flag = Arc<AtomicBool>;

fn endless(way: i32) -> (endless::Program, Flag) {
    let flag = Flag::default();
    let host = endless::Host::memory().with_args(["log"]).with_cancel(flag.clone());
    let mut program = endless::Program::new(host.with_data(flag.clone()));
    program.way = way;
    (program, flag)
}

/// The line of the web that has this comment.
fn line_marked(mark: &str) -> u32 {
    let mut lines = include_str!("embedded/endless.web").lines().zip(1..);
    lines.find(|(text, _)| text.contains(&format!("{{{mark}}}"))).unwrap().1
}

#[test]
fn every_kind_of_loop_and_recursion_is_cancelled() {
    for way in 1..=24 {
        let (mut program, _) = endless(way);
        let fault = program.run().unwrap_err();
        assert!(fault.is_cancelled() && !fault.is_halted(), "{way}: {fault}");
        // A jump to the main block enters it again.
        let mark = if way == 13 { "start".to_owned() } else { way.to_string() };
        assert_eq!(fault.line(), line_marked(&mark), "{way}");
        assert_eq!(program.host.file("log").unwrap(), b"kept", "{way}");
    }
}

#[test]
fn a_flag_that_is_already_set_stops_a_run_or_a_routine_until_it_is_cleared() {
    let (mut program, flag) = endless(25);
    flag.store(true, Ordering::Relaxed);
    let message = format!("endless.web:{}: the program was cancelled", line_marked("start"));
    assert_eq!(program.run().unwrap_err().to_string(), message);
    assert_eq!(program.host.file("log"), None);
    assert_eq!(program.spin().unwrap_err().line(), line_marked("direct"));
    assert!(program.fib(100).unwrap_err().is_cancelled());

    flag.store(false, Ordering::Relaxed);
    assert_eq!(program.fib(10), Ok(55));
    assert_eq!((program.run(), program.host.status()), (Ok(()), 25));
}

/// The shape of some statements as Rust: `{` and `}` for a loop, and `?` for a check.
fn shape(statements: &str) -> String {
    let web = format!(
        "@ @p program p; label 1; var i,j,n:integer; a,b:array[1..1000] of integer;\n\
         procedure plain; begin end; procedure recursive; begin recursive end;\n\
         procedure checked; begin plain; recursive end; begin 1: {statements} end."
    );
    let rust = translation("p.web", web).pretty();
    let main_block = rust.split_once("fn main_block").unwrap().1.split_once("\n}").unwrap().0;
    let (mut shape, mut ends) = (String::new(), Vec::new());
    for line in main_block.lines().skip(2) {
        let text = line.trim_start();
        if text.starts_with("for ") || text.starts_with("while ") || text.ends_with("loop {") {
            shape.push('{');
            ends.push(line.replace(text, "}"));
        } else if ends.pop_if(|end| end == line).is_some() {
            shape.push('}');
        } else if text.contains("check_cancel") {
            shape.push('?');
        }
    }
    shape
}

#[test]
fn a_check_stands_only_where_it_is_needed() {
    for (statements, expected) in [
        ("for i:=1 to 10 do for j:=1 to 10 do a[j]:=i", "{{}}"),
        ("for i:=1 to 1000 do a[i]:=0", "?{}"),
        ("for i:=n downto 1 do begin j:=i; a[i+1]:=j end", "?{}"),
        ("for i:=1 to n do for j:=1 to n do a[j]:=i", "{?{}}"),
        ("for i:=1 to n do a[1]:=i", "{?}"),
        ("for i:=1 to maxint do j:=i", "{?}"),
        ("for i:=1 to n do if (j>0) and (a[i]>0) then j:=1", "{?}"),
        ("for i:=1 to 100000 do a:=b", "{?}"),
        ("for i:=1 to 2 do plain", "{?}"),
        ("for i:=1 to n do checked", "{}"),
        ("while n>0 do if i>0 then checked else recursive", "{}"),
        ("while n>0 do if i>0 then checked", "{?}"),
        ("checked; while n>0 do plain", "{?}"),
        ("if i>0 then goto 1; checked; if j>0 then goto 1", "{?}"),
    ] {
        assert_eq!(shape(statements), expected, "{statements}");
    }
}

fn halting(way: i32) -> halting::Program {
    let mut program = halting::Program::new(halting::Host::memory().with_args(["log"]));
    program.way = way;
    program
}

#[test]
fn halt_ends_the_run_from_any_depth() {
    for (way, status) in (1..).zip([0, -2, 3, 4, 5, 6, 7, 8, 9]) {
        let mut program = halting(way);
        assert_eq!((program.run(), program.host.status()), (Ok(()), status));
        assert_eq!(program.host.output(), b"", "{way}");
        assert_eq!(program.host.file("log").unwrap(), b"kept");
    }
}

#[test]
fn a_routine_that_halts_says_so_and_the_next_run_begins_at_status_0() {
    let mut program = halting(0);
    let fault = program.stop(3).unwrap_err();
    assert!(fault.is_halted() && !fault.is_cancelled());
    assert_eq!(fault.to_string(), "halting.web:6: the program halted");
    assert_eq!(program.host.status(), 3);
    assert_eq!((program.run(), program.host.status()), (Ok(()), 0));
    assert_eq!(program.host.output(), b"end");
}

#[test]
fn halt_takes_one_integer_or_none() {
    for (call, message) in [("halt(1,2)", "0 to 1 arguments"), ("halt('a')", "expected")] {
        let web = format!("@ @p program p; begin {call} end.");
        let errors = try_translation("p.web", web.as_bytes()).err().unwrap();
        assert!(render(&errors).contains(message), "{}", render(&errors));
    }
}

#[test]
fn main_returns_the_status_unless_the_web_has_its_own_halt() {
    let programs = [
        ("plain", "begin write('a'); halt(3); write('b') end", 3),
        ("routine", "procedure halt(n:integer); begin write('a') end; begin halt(3) end", 0),
        ("pointer", "type p=^halt; halt=char; var x:p; begin new(x); x^:='a'; write(x^) end", 0),
        (
            "field",
            "var r:record halt:char end; begin r.halt:='a'; with r do write(halt); halt(4) end",
            4,
        ),
    ];
    let rust = |text| translation("p.web", format!("@ @p program p(output); {text}.")).items();
    let batch = Batch::new(programs.map(|(name, text, _)| (name.to_owned(), rust(text)))).build();
    for (name, _, status) in programs {
        let run = batch.run(name, &[], b"");
        assert_eq!((run.status, &*run.stdout, &*run.stderr), (Some(status), "a", ""), "{name}");
    }
}
