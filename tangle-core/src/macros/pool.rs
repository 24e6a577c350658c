//! The string pool: double-quoted strings, which become numbers and lines of a file.

use crate::syntax::unquote;

/// The length of a string is written in two digits.
const LONGEST: usize = 99;

pub struct Pool {
    lines: Vec<u8>,
    next_number: i32,
    checksum: i32,
}

impl Pool {
    pub(super) fn new(first_number: i32) -> Pool {
        Pool { lines: Vec::new(), next_number: first_number, checksum: 271_828 }
    }

    /// The value of `@$`.
    pub fn checksum(&self) -> i32 {
        self.checksum
    }

    /// The contents of the pool file, if there is a string for it to hold.
    pub fn file(&self) -> Option<Vec<u8>> {
        let last_line = format!("*{:09}\n", self.checksum);
        (!self.lines.is_empty()).then(|| [&self.lines, last_line.as_bytes()].concat())
    }

    /// The number of a string that has not appeared before. A single character's is its code.
    pub(super) fn add(&mut self, quoted: &[u8]) -> Result<i32, String> {
        let length = unquote(quoted).count();
        if length == 1 {
            return Ok(quoted[1].into());
        }
        if length > LONGEST {
            return Err(format!(
                "this string has {length} bytes, and a pool string may have {LONGEST}"
            ));
        }
        let length = length as u8;
        self.lines.extend([b'0' + length / 10, b'0' + length % 10]);
        let start = self.lines.len();
        self.lines.extend(unquote(quoted));
        self.checksum = self.lines[start..].iter().copied().fold(mix(self.checksum, length), mix);
        self.lines.push(b'\n');
        self.next_number += 1;
        Ok(self.next_number - 1)
    }
}

/// Doubles and adds, modulo a prime, with residues that run from 1 up to the prime itself.
fn mix(checksum: i32, byte: u8) -> i32 {
    const PRIME: i32 = (1 << 29) - 73;
    let reduce = |sum: i32| sum - if sum > PRIME { PRIME } else { 0 };
    reduce(reduce(2 * checksum + i32::from(byte)))
}
