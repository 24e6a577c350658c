//! Why a formula makes no tree.

use tangle_core::internal::abridge;

/// Commands of plain TeX that make no tree, and that the interpreter of the HTML writer knows.
const PLAIN_TEX: &str = r#"\halign \ialign \noalign \omit \multispan \openup \hbox \vbox \vtop
    \vcenter \raise \lower \llap \rlap \line \centerline \leftline \rightline \vrule \hrule \hfil
    \hfill \hss \hskip \mskip \kern \mkern \vskip \char \mathchar \mathchardef \chardef \mathchoice
    \nonscript \font \tenrm \tenbf \tenit \tentt \sevenrm \fiverm \oldstyle \setbox \newcount
    \newdimen \advance \number \the \romannumeral \uppercase \lowercase \ifmmode \ifnum \ifcase
    \' \` \" \u \v \c \ss \ae \oe \aa"#;

#[derive(Debug)]
pub(super) enum Error {
    /// It uses this one of [`PLAIN_TEX`].
    PlainTex(String),
    Unreadable(String),
}

pub(super) type Result<T> = std::result::Result<T, Error>;

pub(super) fn fail<T>(reason: impl AsRef<str>) -> Result<T> {
    Err(Error::Unreadable(abridge(reason.as_ref().as_bytes())))
}

/// Fails at a command, for `reason` unless it is plain TeX's.
pub(super) fn refuse<T>(command: &str, reason: &str) -> Result<T> {
    match PLAIN_TEX.split_ascii_whitespace().any(|listed| listed == command) {
        true => Err(Error::PlainTex(command.into())),
        false => fail(format!("`{command}` {reason}")),
    }
}
