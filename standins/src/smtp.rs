use std::fs::{self, File};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use mailparse::MailHeaderMap;
use tempfile::TempDir;

const START_TIMEOUT: Duration = Duration::from_secs(60);

/// A real SMTP server: aiosmtpd, writing to a maildir.
pub struct Smtp {
    dir: TempDir,
    port: u16,
    process: Option<Child>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Mail {
    /// The envelope's recipients, or the `To` header of a file, which has no envelope.
    pub to: Vec<String>,
    pub subject: String,
    /// Decoded, with `\n` between lines and none at the end.
    pub text: String,
    pub raw: String,
}

impl Smtp {
    pub async fn start() -> Self {
        let mut smtp = Self { dir: TempDir::new().expect("a temporary folder"), port: 0, process: None };
        smtp.restart().await;
        smtp
    }

    pub fn url(&self) -> String {
        format!("smtp://127.0.0.1:{}", self.port)
    }

    pub fn stop(&mut self) {
        if let Some(mut process) = self.process.take() {
            let _ = process.kill();
            let _ = process.wait();
        }
    }

    /// Comes back on the same port, with the mail that it had.
    pub async fn restart(&mut self) {
        self.stop();
        let log = self.dir.path().join("log");
        let process = Command::new("aiosmtpd")
            .args(["--nosetuid", "--smtputf8", "-dd", "--listen", &format!("127.0.0.1:{}", self.port)])
            .args(["--class", "aiosmtpd.handlers.Mailbox"])
            .arg(self.dir.path().join("maildir"))
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(File::create(&log).expect("the log can be created"))
            .spawn()
            .expect("aiosmtpd is on PATH (pip install aiosmtpd)");
        let process = self.process.insert(process);
        let deadline = Instant::now() + START_TIMEOUT;
        self.port = loop {
            let running = matches!(process.try_wait(), Ok(None));
            let said = fs::read_to_string(&log).unwrap_or_default();
            if let Some(port) = bound_port(&said) {
                break port;
            }
            assert!(running && Instant::now() < deadline, "aiosmtpd did not start:\n{said}");
            tokio::time::sleep(Duration::from_millis(20)).await;
        };
    }

    /// In order of arrival.
    pub fn mails(&self) -> Vec<Mail> {
        let entries = fs::read_dir(self.dir.path().join("maildir/new")).expect("aiosmtpd made the maildir");
        let mut paths: Vec<_> = entries.map(|entry| entry.expect("the maildir is readable").path()).collect();
        paths.sort_by_key(|path| arrival(path).expect("a maildir file name"));
        paths.iter().map(|path| parse_mail(&fs::read(path).expect("the mail is readable"))).collect()
    }
}

impl Drop for Smtp {
    fn drop(&mut self) {
        self.stop();
    }
}

/// Only its debug log tells which port the server was given. Choosing one for it would be a race.
fn bound_port(log: &str) -> Option<u16> {
    let (_, rest) = log.split_once("laddr=('127.0.0.1', ")?;
    rest.split_once(')')?.0.parse().ok()
}

/// A name starts with `<seconds>.M<microseconds>P`, unpadded.
fn arrival(path: &Path) -> Option<(u64, u32)> {
    let (seconds, rest) = path.file_name()?.to_str()?.split_once(".M")?;
    Some((seconds.parse().ok()?, rest.split_once('P')?.0.parse().ok()?))
}

pub fn parse_mail(raw: &[u8]) -> Mail {
    let mail = mailparse::parse_mail(raw).expect("a well-formed mail");
    let header = |name| mail.headers.get_first_value(name);
    let to = header("X-RcptTo").or_else(|| header("To")).unwrap_or_default();
    let text = mail.get_body().expect("a body in its declared encoding").replace("\r\n", "\n");
    Mail {
        to: to.split_terminator(", ").map(str::to_owned).collect(),
        subject: header("Subject").unwrap_or_default(),
        text: text.trim_end_matches('\n').to_owned(),
        raw: String::from_utf8_lossy(raw).into_owned(),
    }
}
