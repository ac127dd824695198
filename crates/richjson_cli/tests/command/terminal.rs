//! What differs on a terminal: the final newline, binary output, colour and width.

use std::fs::File;
use std::io::Read;
use std::process::Command;

use rustix::fs::{Mode, OFlags, open};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{Winsize, tcsetwinsize};

use crate::run::{feed, richjson};

const COLUMNS: u16 = 40;

/// Runs `command` with its output on a new pseudo-terminal, and returns its status and what it showed.
fn on_terminal(mut command: Command, input: &str) -> (Option<i32>, String) {
    let screen = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    grantpt(&screen).and_then(|()| unlockpt(&screen)).unwrap();
    let name = ptsname(&screen, Vec::new()).unwrap();
    let terminal = open(name, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty()).unwrap();
    tcsetwinsize(&terminal, Winsize { ws_row: 24, ws_col: COLUMNS, ws_xpixel: 0, ws_ypixel: 0 }).unwrap();

    let status = feed(command.stdout(terminal.try_clone().unwrap()).stderr(terminal), input.as_bytes()).status;
    drop(command);
    let mut shown = Vec::new();
    // Linux reports the end of a terminal's output as an error.
    File::from(screen).read_to_end(&mut shown).ok();
    (status, String::from_utf8(shown).unwrap().replace("\r\n", "\n"))
}

#[test]
fn text_ends_in_one_newline() {
    for args in ["fmt --from json", "fmt --from json --pretty", "fmt --from json --lines"] {
        assert_eq!(on_terminal(richjson(args), "1"), (Some(0), "1\n".to_owned()));
    }
}

#[test]
fn data_cannot_steer_the_terminal() {
    let text = r#"["\u009b31m\u007f\u202e\né"]"#;
    assert_eq!(on_terminal(richjson("fmt --from json"), text), (Some(0), format!("{text}\n")));
    assert_eq!(feed(&mut richjson("fmt --from json"), text.as_bytes()).text(), "[\"\u{9b}31m\u{7f}\u{202e}\\né\"]");
}

#[test]
fn binary_output_is_refused() {
    let (status, shown) = on_terminal(richjson("convert --from json --to dag-cbor"), "1");
    assert_eq!(status, Some(2));
    assert!(shown.contains("would garble the terminal"), "{shown}");
}

#[test]
fn colour_honours_no_color() {
    for args in ["check --from json", "check --bogus"] {
        assert!(on_terminal(richjson(args), "?").1.contains('\x1b'));
        let mut plain = richjson(args);
        plain.env("NO_COLOR", "1");
        let (_, shown) = on_terminal(plain, "?");
        assert!(shown.contains("error: ") && !shown.contains('\x1b'), "{shown}");
    }
}

#[test]
fn the_offending_line_is_cut_to_the_terminal() {
    let mut command = richjson("check --from json");
    command.env("NO_COLOR", "1");
    let (_, shown) = on_terminal(command, &format!("[{0}?{0}]", "1,".repeat(50)));
    assert_eq!(shown.lines().nth(1).unwrap().chars().count(), usize::from(COLUMNS));
}
