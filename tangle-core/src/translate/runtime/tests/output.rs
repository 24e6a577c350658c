use std::io::{self, Write};
use std::sync::{Arc, Mutex};

use super::*;

/// A terminal whose output the test can see.
#[derive(Clone, Default)]
pub(super) struct Shown(Arc<Mutex<Vec<u8>>>);

impl Shown {
    pub(super) fn text(&self) -> String {
        String::from_utf8(lock(&self.0).clone()).unwrap()
    }
}

impl Write for Shown {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        lock(&self.0).write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_streamed_terminal_gets_lines_breaks_prompts_and_last_words() -> Result {
    let shown = Shown::default();
    let mut host = Host::memory().with_terminal(shown.clone()).with_input("y");
    let steps: [fn(&mut Host) -> Result; 4] = [
        |host| host.write_ln(Text::OUTPUT, LINE),
        |host| host.flush(Text::TTY, LINE),
        |host| host.read(Text::INPUT, LINE).map(drop),
        |host| run(host, |host| host, |host| host.write(Text::TTY, b'!', LINE).and(Err("".into()))),
    ];
    for (step, expected) in steps.iter().zip(["a\n", "a\na", "a\naa", "a\naaa!"]) {
        host.write(Text::OUTPUT, b'a', LINE)?;
        assert_eq!(step(&mut host).is_err(), expected.ends_with('!'));
        assert_eq!(shown.text(), expected);
    }
    assert_eq!(host.output(), b"");
    Ok(())
}

#[test]
fn the_limit_is_exact_over_the_terminal_and_all_files() -> Result {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("f");
    for limit in [0, 1, 2, 7, 1023, 1024, 1025, 5000, 200_001] {
        let shown = Shown::default();
        let host = Host::system().with_args([&path]).with_output_limit(limit);
        let mut host = host.with_terminal(shown.clone());
        let files = [host.parameter("f"), host.new_file(), host.new_terminal_file()];
        files.iter().try_for_each(|&file| host.rewrite(file, LINE))?;
        (0..limit).try_for_each(|count| host.write(files[count % 7 % 3], b'x', LINE))?;
        for file in files {
            let fault = host.write(file, b'x', LINE).unwrap_err();
            assert_eq!((fault.is_output_limit(), fault.line()), (true, LINE));
            host.write_str(file, b"", LINE)?;
        }
        host.flush_all()?;
        let on_disk = std::fs::read(&path).unwrap().len();
        assert_eq!(on_disk + host.cur_pos(files[1], LINE)? as usize + shown.text().len(), limit);
    }
    Ok(())
}

#[test]
fn a_file_that_is_rewritten_counts_each_time() -> Result {
    let mut host = Host::memory().with_output_limit(400);
    let file: File<i32> = host.new_file();
    for count in 0..=100 {
        host.rewrite_named(file, b"f", b"/O", LINE)?;
        assert_eq!(host.write(file, count, LINE).is_ok(), count < 100);
    }
    Ok(())
}

#[test]
fn a_huge_field_meets_the_limit() {
    let writes: [fn(&mut Host) -> Result; 3] = [
        |host| host.write_int(Text::OUTPUT, 1, i32::MAX, LINE),
        |host| host.write_real(Text::OUTPUT, 1.0, i32::MAX, LINE),
        |host| host.write_fixed(Text::OUTPUT, 1.0, 1, i32::MAX, LINE),
    ];
    for write in writes {
        let mut host = Host::memory().with_output_limit(10_000);
        assert!(write(&mut host).unwrap_err().is_output_limit());
        assert!(host.output().len() <= 10_000);
    }
}

#[test]
fn each_run_has_the_whole_limit_and_no_more() {
    let mut host = Host::memory();
    host.write_str(Text::OUTPUT, b"-", LINE).unwrap();
    host = host.with_output_limit(3);
    run(&mut host, |host| host, |host| host.write_str(Text::OUTPUT, b"a", LINE)).unwrap();
    let endless: fn(&mut Host) -> Result = |host| loop {
        host.write(Text::OUTPUT, b'b', LINE)?;
    };
    for mut host in [host.clone(), host] {
        for _ in 0..2 {
            assert_eq!(
                message(run(&mut host, |host| host, endless)),
                "the output exceeds its limit"
            );
        }
        assert_eq!(host.output(), b"-abbbbbb");
    }
}
