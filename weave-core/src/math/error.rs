//! Why a formula makes no tree.

use tangle_core::internal::abridge;

use super::macros::is_listed;

/// Commands of plain TeX that make no tree, and that the interpreter of the HTML writer knows.
/// Names of one letter are left out: in a README, `\E` is meant for an expectation and not for ≡.
const PLAIN_TEX: &str = r"\halign \ialign \noalign \omit \multispan \hidewidth \openup \tabskip
    \offinterlineskip \leqno \leqalignno \hbox \vbox \vtop \vcenter \null \raise \lower \llap \rlap
    \line \centerline \leftline \rightline \vrule \hrule \hfil \hfill \hss \dotfill \hrulefill
    \hskip \hglue \mskip \kern \mkern \unskip \vskip \smallskip \medskip \bigskip \penalty \break
    \char \mathchar \mathchardef \chardef \mathhexbox \accent \slash \mathchoice \nonscript
    \thinmuskip \medmuskip \thickmuskip \bgroup \egroup \begingroup \endgroup \font \tenrm \tenbf
    \tenit \tensl \tentt \teni \tensy \eightrm \sevenrm \sevenbf \fiverm \oldstyle \setbox \box
    \copy \count \dimen \newcount \newdimen \advance \number \the \romannumeral \uppercase
    \lowercase \ifmmode \ifnum \ifdim \ifcase \if \ifx \ifodd \iftrue \iffalse \ifinner \csname
    \expandafter \noexpand \edef \string \leavevmode \noindent \ignorespaces \unhbox \unhcopy
    \moveleft \moveright \vfil \vfill \vss \discretionary \baselineskip \lineskip \normalbaselines
    \nointerlineskip \mathsurround \jot \sc \tentex \ss \ae \AE \oe \OE \aa \AA";

#[derive(Debug)]
pub(super) enum Error {
    /// It uses this command, which only an interpreter of plain TeX can run.
    PlainTex(String),
    Unreadable(String),
}

pub(super) type Result<T> = std::result::Result<T, Error>;

pub(super) fn fail<T>(reason: impl AsRef<str>) -> Result<T> {
    Err(Error::Unreadable(abridge(reason.as_ref().as_bytes())))
}

/// Fails at a command, for `reason` unless it is plain TeX's.
pub(super) fn refuse<T>(command: &str, reason: &str) -> Result<T> {
    match is_listed(PLAIN_TEX, command) {
        true => Err(Error::PlainTex(command.into())),
        false => fail(format!("`{command}` {reason}")),
    }
}
