use std::cell::Cell;
use std::fs;

use super::output::Shown;
use super::*;

#[test]
fn data_is_kept_by_type_and_cloned() {
    let mut host = Host::memory().with_data(1_u8).with_data(Cell::new('a')).with_data(2_u8);
    let mut copy = std::thread::scope(|scope| scope.spawn(|| host.clone()).join().unwrap());
    *copy.data::<u8>().unwrap() += 1;
    assert_eq!((host.data(), copy.data()), (Some(&mut 2_u8), Some(&mut 3_u8)));
    assert_eq!(copy.data(), Some(&mut Cell::new('a')));
    assert_eq!(copy.data::<std::rc::Rc<u8>>(), None);
}

#[test]
fn a_copy_has_its_own_files_in_memory_and_buffer_variables() -> Result {
    let mut host = Host::memory().with_input("ab");
    let [named, scratch]: [Text; 2] = [host.new_file(), host.new_file()];
    host.rewrite_named(named, b"f", b"", LINE)?;
    host.rewrite(scratch, LINE)?;
    host.write(named, b'0', LINE)?;
    *host.buffer_mut(scratch, LINE)? = host.read(Text::INPUT, LINE)?;
    for (mut host, digit) in [(host.clone(), b'1'), (host, b'2')] {
        host.write(named, digit, LINE)?;
        host.put(scratch, LINE)?;
        host.reset(scratch, LINE)?;
        assert_eq!(host.file("f"), Some(&[b'0', digit][..]));
        assert_eq!(rest(&mut host, scratch)? + &rest(&mut host, Text::INPUT)?, "a|b|");
    }
    Ok(())
}

#[test]
fn a_copy_reads_the_disk_from_its_own_position() -> Result {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("f");
    fs::write(&path, (0..50_000).flat_map(i32::to_le_bytes).collect::<Vec<_>>()).unwrap();
    let mut host = Host::system().with_args([&path]);
    let file: File<i32> = host.parameter("f");
    host.reset(file, LINE)?;
    host.get(file, LINE)?;
    let (mut copy, mut mover) = (host.clone(), host.clone());
    mover.set_pos(file, 40_000, LINE)?;
    for number in 1..50_000 {
        assert_eq!((copy.read(file, LINE)?, host.read(file, LINE)?), (number, number));
    }
    assert_eq!(mover.read(file, LINE)?, 40_000);
    Ok(())
}

#[test]
fn a_copy_writes_nothing_twice_and_cannot_go_on_with_a_disk_file() -> Result {
    let (folder, shown) = (tempfile::tempdir().unwrap(), Shown::default());
    let path = folder.path().join("f");
    let mut host = Host::system().with_args([&path]).with_terminal(shown.clone());
    let file: Text = host.parameter("f");
    host.rewrite(file, LINE)?;
    host.write(file, b'a', LINE)?;
    host.write(Text::OUTPUT, b'a', LINE)?;
    let mut copy = host.clone();
    assert!(message(copy.write(file, b'b', LINE)).ends_with("open when the program was copied"));
    drop(host);
    copy.write(Text::OUTPUT, b'b', LINE)?;
    copy.flush_all()?;
    assert_eq!((fs::read_to_string(&path).unwrap(), shown.text()), ("a".into(), "ab".into()));
    copy.rewrite(file, LINE)?;
    copy.write(file, b'c', LINE)?;
    copy.close(file, LINE)?;
    assert_eq!(fs::read(&path).unwrap(), b"c");
    Ok(())
}

#[test]
fn copies_take_turns_at_standard_input() -> Result {
    let mut first = Host::system().with_args([""; 0]);
    // As if it had been read ahead.
    first.keyboard.unread(b"abcd\n");
    let echo: fn(&mut Host) -> Result = |host| {
        let typed = host.read(Text::INPUT, LINE)?;
        host.data::<String>().unwrap().push(typed.into());
        Ok(())
    };
    first = first.with_data(String::new());
    run(&mut first, |host| host, echo)?;
    let mut second = first.clone();
    run(&mut second, |host| host, echo)?;
    run(&mut first, |host| host, echo)?;
    run(&mut second, |host| host, echo)?;
    assert_eq!(first.data::<String>().unwrap(), "ac");
    assert_eq!(second.data::<String>().unwrap(), "abd");
    Ok(())
}

#[test]
fn an_added_file_replaces_one_that_was_left_open() -> Result {
    let mut host = Host::memory();
    let file: Text = host.new_file();
    host.rewrite_named(file, b"f", b"", LINE)?;
    host.write(file, b'a', LINE)?;
    host.add_file("./f", "b");
    host.reset(file, LINE)?;
    assert_eq!(rest(&mut host, file)?, "b|");
    Ok(())
}
