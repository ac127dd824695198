//! What the command does differently on a terminal: the final newline, binary output, colour, width and progress.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use rustix::fs::{Mode, OFlags, open};
use rustix::io::{FdFlags, fcntl_setfd};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{Winsize, tcsetwinsize};

use crate::run::{Folder, feed, richjson};

const COLUMNS: u16 = 40;

/// The two ends of a pseudo-terminal.
struct PseudoTerminal {
    /// The end from which the test reads what the command shows. Dropping it closes the terminal.
    screen: File,
    /// The end that the command writes to.
    terminal: OwnedFd,
}

fn open_terminal() -> PseudoTerminal {
    let screen = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    fcntl_setfd(&screen, FdFlags::CLOEXEC).unwrap();
    grantpt(&screen).and_then(|()| unlockpt(&screen)).unwrap();
    let name = ptsname(&screen, Vec::new()).unwrap();
    let terminal = open(name, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty()).unwrap();
    tcsetwinsize(&terminal, Winsize { ws_row: 24, ws_col: COLUMNS, ws_xpixel: 0, ws_ypixel: 0 }).unwrap();
    PseudoTerminal { screen: screen.into(), terminal }
}

/// Runs `command` with its output on a new pseudo-terminal, and returns its status and what it showed.
fn on_terminal(mut command: Command, input: &str) -> (Option<i32>, String) {
    let PseudoTerminal { mut screen, terminal } = open_terminal();
    let status = feed(command.stdout(terminal.try_clone().unwrap()).stderr(terminal), input.as_bytes()).status;
    drop(command);
    let mut shown = Vec::new();
    // Linux reports the end of a terminal's output as an error.
    screen.read_to_end(&mut shown).ok();
    (status, String::from_utf8(shown).unwrap().replace("\r\n", "\n"))
}

#[test]
fn text_ends_in_one_newline() {
    for args in ["fmt --from json", "fmt --from json --pretty", "fmt --from json --lines"] {
        assert_eq!(on_terminal(richjson(args), "1"), (Some(0), "1\n".to_owned()));
    }
}

#[test]
fn control_characters_in_output_are_escaped() {
    let text = r#"["\u009b31m\u007f\u202e\né"]"#;
    assert_eq!(on_terminal(richjson("fmt --from json"), text), (Some(0), format!("{text}\n")));
    assert_eq!(feed(&mut richjson("fmt --from json"), text.as_bytes()).text(), "[\"\u{9b}31m\u{7f}\u{202e}\\né\"]");
}

#[test]
fn binary_output_is_rejected() {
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

/// Runs `job` in a folder whose named pipe `slow` delivers `[1,2]` in two parts, over a second apart.
fn with_slow_file<T>(job: impl FnOnce(&Folder) -> T) -> T {
    let folder = Folder::with(&[("quick", "[1,2]")]);
    let pipe = folder.path("slow");
    assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    thread::spawn(move || {
        let mut pipe = File::create(pipe).unwrap();
        pipe.write_all(b"[1,").unwrap();
        thread::sleep(Duration::from_secs(3));
        pipe.write_all(b"2]").unwrap();
    });
    job(&folder)
}

#[test]
fn a_slow_stream_shows_progress_unless_its_results_go_to_the_terminal() {
    let cases = [
        ("check --from json --lines slow", true),
        ("fmt --from json --each= slow -o out", true),
        ("verify bafkqabk3gewdexi slow", true),
        ("fmt --from json --lines slow", false),
        ("check --from json slow", false),
        ("check --from json --lines quick", false),
    ];
    thread::scope(|scope| {
        for (args, has_progress) in cases {
            scope.spawn(move || {
                let (status, shown) = with_slow_file(|folder| on_terminal(folder.richjson(args), ""));
                assert_eq!((status, shown.contains(" B, ")), (Some(0), has_progress), "{args}: {shown:?}");
                assert!(!has_progress || shown.ends_with("\x1b[2K"), "the bar is cleared: {shown:?}");
            });
        }
        assert_eq!(with_slow_file(|folder| folder.run("check --from json --lines slow")).text(), "");
    });
}

/// Runs `args` on a named pipe of JSON Lines, and closes the terminal once the progress bar is on it. The pipe then
/// delivers `last_lines`. Returns the exit status.
fn close_terminal_during_progress(folder: &Folder, args: &str, last_lines: &str) -> Option<i32> {
    let PseudoTerminal { mut screen, terminal } = open_terminal();
    assert!(Command::new("mkfifo").arg(folder.path("pipe")).status().unwrap().success());
    let mut child = folder.richjson(args).stdout(terminal.try_clone().unwrap()).stderr(terminal).spawn().unwrap();
    let mut pipe = File::create(folder.path("pipe")).unwrap();

    let is_closed = AtomicBool::new(false);
    thread::scope(|scope| {
        scope.spawn(|| {
            // The first byte on the screen belongs to the progress bar.
            screen.read_exact(&mut [0]).ok();
            drop(screen);
            is_closed.store(true, Ordering::Relaxed);
        });
        while !is_closed.load(Ordering::Relaxed) {
            pipe.write_all(b"{}\n").unwrap();
            thread::sleep(Duration::from_millis(50));
        }
    });

    pipe.write_all(last_lines.as_bytes()).unwrap();
    drop(pipe);
    child.wait().unwrap().code()
}

#[test]
fn a_job_finishes_after_its_terminal_has_closed() {
    let warned_lines = "{\"a\":null,\"b\":1}\n".repeat(5);
    let convert = "convert --from json --to tjson --lines pipe -o out";
    thread::scope(|scope| {
        scope.spawn(|| {
            let folder = Folder::with(&[]);
            assert_eq!(close_terminal_during_progress(&folder, &format!("{convert} --lossy"), &warned_lines), Some(0));
            assert!(folder.read("out").ends_with(&"{\"b:i\":\"1\"}\n".repeat(5)));
            assert_eq!(folder.file_count(), 2);
        });
        for args in [convert, "check --from json --lines --keep-going pipe", "verify bafkqaaa pipe"] {
            scope.spawn(move || {
                let folder = Folder::with(&[]);
                assert_eq!(close_terminal_during_progress(&folder, args, "?\n"), Some(1), "{args}");
                assert_eq!(folder.file_count(), 1, "{args}");
            });
        }
    });
}

#[test]
fn output_to_a_closed_terminal_ends_with_an_exit_status() {
    for (args, status) in [("fmt --from json", 2), ("completions bash", 2), ("--help", 0), ("--bogus", 2)] {
        let PseudoTerminal { screen, terminal } = open_terminal();
        drop(screen);
        let outcome = feed(richjson(args).stdout(terminal.try_clone().unwrap()).stderr(terminal), b"1");
        // A process that another test is starting can keep the terminal open for a moment, and then the write succeeds.
        assert!([Some(status), Some(0)].contains(&outcome.status), "{args}: {:?}", outcome.status);
    }
}
