//! The string pool: double-quoted strings, which become numbers and lines of a file.

use std::borrow::Cow;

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
        let inside = &quoted[1..quoted.len() - 1];
        let text = match memchr::memchr2(b'"', b'@', inside) {
            None => Cow::Borrowed(inside),
            Some(_) => unquote(quoted).collect(),
        };
        let length = text.len();
        if length == 1 {
            return Ok(text[0].into());
        }
        if length > LONGEST {
            return Err(format!(
                "this string has {length} bytes, and a pool string may have {LONGEST}"
            ));
        }
        let length = length as u8;
        self.lines.extend([b'0' + length / 10, b'0' + length % 10]);
        self.lines.extend_from_slice(&text);
        self.checksum = text.chunks(32).fold(mix(self.checksum, &[length]), mix);
        self.lines.push(b'\n');
        self.next_number += 1;
        Ok(self.next_number - 1)
    }
}

/// Doubles and adds each of at most 32 bytes, modulo a prime, with residues that run from 1 up to
/// the prime itself.
fn mix(checksum: i32, bytes: &[u8]) -> i32 {
    const PRIME: i64 = (1 << 29) - 73;
    let sum = bytes.iter().fold(i64::from(checksum), |sum, &byte| 2 * sum + i64::from(byte));
    ((sum - 1) % PRIME + 1) as i32
}
