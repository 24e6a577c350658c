use std::process::ExitCode;
use std::sync::atomic::Ordering;

use super::*;

#[test]
fn one_long_read_can_be_cancelled() -> Result {
    type Read = fn(&mut Host) -> Result;
    let reads: [(u8, Read); 4] = [
        (b'x', |host| host.read_ln(Text::INPUT, LINE)),
        (b'\n', |host| host.read_int(Text::INPUT, LINE).map(drop)),
        (b'0', |host| host.read_int(Text::INPUT, LINE).map(drop)),
        (b'0', |host| host.read_real(Text::INPUT, LINE).map(drop)),
    ];
    for (byte, read) in reads {
        let mut host = Host::memory().with_input(vec![byte; 200_000]);
        host.get(Text::INPUT, LINE)?;
        host.cancel.store(true, Ordering::Relaxed);
        assert_eq!(read(&mut host), Err(Fault::cancelled(LINE)));
    }
    Ok(())
}

#[test]
fn the_status_is_that_of_the_halt_that_ends_the_run() {
    let mut host = Host::memory();
    let passed_on = run(&mut host, |host| host, |_| Err(Host::memory().halt(3, LINE)));
    assert_eq!((passed_on, host.status()), (Ok(()), 3));
    let ignored = run(&mut host, |host| host, |host| Err(host.halt(4, LINE)).or(Ok(())));
    assert_eq!((ignored, host.status()), (Ok(()), 0));
}

#[test]
fn a_status_that_no_process_can_have_is_a_failure() {
    for (status, code) in [(0, 0), (255, 255), (256, 255), (-1, 255), (-256, 255)] {
        assert_eq!(exit_code(Ok(()), status), ExitCode::from(code), "{status}");
    }
}
