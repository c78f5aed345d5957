//! Settings as they are given: each is a flag, a `WAYMEET_…` variable and a key in the file.

use std::{fs, path::Path, path::PathBuf};

use anyhow::{anyhow, bail};
use clap::{Args, ValueEnum, builder::BoolishValueParser};
use serde::Deserialize;
use waymeet_feeds::FeedSettings;

#[derive(Args, Clone, Default, Deserialize)]
#[command(next_help_heading = "Settings")]
#[serde(default)]
pub struct Settings {
    /// Settings file [default: waymeet.toml, if it exists]
    #[arg(long, global = true, env = "WAYMEET_CONFIG", value_name = "FILE")]
    #[serde(skip)]
    pub config: Option<PathBuf>,
    /// Holds the private Postgres and the master key [default: waymeet-data; waymeet-demo-data for the demo]
    #[arg(long, global = true, env = "WAYMEET_DATA_DIR", value_name = "DIR")]
    pub data_dir: Option<PathBuf>,
    /// Address for HTTP and WebSockets [default: 127.0.0.1:8080]
    #[arg(long, global = true, env = "WAYMEET_LISTEN", value_name = "HOST:PORT")]
    pub listen: Option<String>,
    /// Address for the built-in MQTT broker [default: 127.0.0.1:1883; off with --mqtt-url]
    #[arg(long, global = true, env = "WAYMEET_MQTT_LISTEN", value_name = "HOST:PORT|off")]
    pub mqtt_listen: Option<String>,
    /// Your own Postgres, in place of a private one in the data directory
    #[arg(long, global = true, env = "WAYMEET_DATABASE_URL", hide_env_values = true, value_name = "URL")]
    pub database_url: Option<String>,
    /// Folder with initdb and postgres, for the private Postgres [default: searched for]
    #[arg(long, global = true, env = "WAYMEET_POSTGRES_BIN", value_name = "DIR")]
    pub postgres_bin: Option<PathBuf>,
    /// An outside MQTT broker, as mqtt[s]://USER:PASSWORD@HOST:PORT
    #[arg(long, global = true, env = "WAYMEET_MQTT_URL", hide_env_values = true, value_name = "URL")]
    pub mqtt_url: Option<String>,
    /// One node at a time reads the outside broker, so that Mosquitto loses nothing when it restarts
    #[arg(long, global = true, env = "WAYMEET_MQTT_ONE_READER", value_parser = BoolishValueParser::new())]
    pub mqtt_one_reader: bool,
    /// Lets a clustered broker that sends this bearer token ask who may sign in and use which topic
    #[arg(long, global = true, env = "WAYMEET_BROKER_SECRET", hide_env_values = true, value_name = "SECRET")]
    pub broker_secret: Option<String>,
    /// On SIGTERM, spread the closing of connections over this many seconds [default: 0]
    #[arg(long, global = true, env = "WAYMEET_DRAIN_S", value_name = "SECONDS")]
    pub drain_s: Option<u16>,
    /// Drop raw fixes and pings after this many days, at least 31, and keep their daily stats [default: never]
    #[arg(long, global = true, env = "WAYMEET_KEEP_POSITIONS_DAYS", value_name = "DAYS")]
    pub keep_positions_days: Option<u16>,
    /// The address that people use, for links and device set-up [default: the one listened on]
    #[arg(long, global = true, env = "WAYMEET_PUBLIC_URL", value_name = "URL")]
    pub public_url: Option<String>,
    /// The broker's address as devices reach it, as mqtt[s]://HOST:PORT
    #[arg(long, global = true, env = "WAYMEET_MQTT_PUBLIC_URL", value_name = "URL")]
    pub mqtt_public_url: Option<String>,
    /// A MapLibre style for the basemap [default: none]
    #[arg(long, global = true, env = "WAYMEET_MAP_STYLE_URL", value_name = "URL")]
    pub map_style_url: Option<String>,
    /// Other origins that the style loads tiles, fonts or sprites from
    #[arg(long, global = true, env = "WAYMEET_MAP_ORIGIN", value_delimiter = ',', value_name = "URL")]
    pub map_origin: Vec<String>,
    /// A GTFS timetable, as a zip, a folder or a URL. Repeat it for several
    #[arg(long, global = true, env = "WAYMEET_GTFS", value_delimiter = ',', value_name = "FILE")]
    pub gtfs: Vec<PathBuf>,
    /// Streets, as an OpenStreetMap .osm.pbf extract or its URL
    #[arg(long, global = true, env = "WAYMEET_OSM", value_name = "FILE")]
    pub osm: Option<PathBuf>,
    /// How often a timetable or extract given by URL is checked for changes [default: 3600]
    #[arg(long, global = true, env = "WAYMEET_DOWNLOAD_EVERY_S", value_name = "SECONDS")]
    pub download_every_s: Option<std::num::NonZeroU32>,
    /// A public holiday, on which car parks charge as on a Sunday. Repeat it for several
    #[arg(long, global = true, env = "WAYMEET_HOLIDAY", value_delimiter = ',', value_name = "YYYY-MM-DD")]
    #[serde(alias = "holidays")]
    pub holiday: Vec<String>,
    /// Start the clock at this time; it runs on from there
    #[arg(long, global = true, env = "WAYMEET_CLOCK_START", value_name = "RFC3339")]
    pub clock_start: Option<String>,
    /// Switch rate limits off, for load tests. Guessing PINs, passwords and codes stays limited
    #[arg(long, global = true, env = "WAYMEET_NO_RATE_LIMITS", value_parser = BoolishValueParser::new())]
    pub no_rate_limits: bool,
    /// [default: text on a terminal, else json]
    #[arg(long, global = true, env = "WAYMEET_LOG_FORMAT")]
    pub log_format: Option<LogFormat>,

    /// Certificate chain in PEM, for HTTPS and MQTT over TLS. A renewed one is picked up by itself
    #[arg(long, global = true, env = "WAYMEET_TLS_CERT", value_name = "FILE", help_heading = "Security")]
    pub tls_cert: Option<PathBuf>,
    /// Its private key in PEM
    #[arg(long, global = true, env = "WAYMEET_TLS_KEY", value_name = "FILE", help_heading = "Security")]
    pub tls_key: Option<PathBuf>,
    /// Listen beyond loopback without TLS, as behind a proxy on a private network
    #[arg(long, global = true, env = "WAYMEET_ALLOW_CLEARTEXT", value_parser = BoolishValueParser::new(), help_heading = "Security")]
    pub allow_cleartext: bool,
    /// Proxies whose X-Forwarded-For is believed
    #[arg(
        long,
        global = true,
        env = "WAYMEET_TRUSTED_PROXY",
        value_delimiter = ',',
        value_name = "ADDRESS[/BITS]",
        help_heading = "Security"
    )]
    pub trusted_proxy: Vec<String>,
    /// Who may read /metrics, besides loopback
    #[arg(
        long,
        global = true,
        env = "WAYMEET_METRICS_ALLOW",
        value_delimiter = ',',
        value_name = "ADDRESS[/BITS]",
        help_heading = "Security"
    )]
    pub metrics_allow: Vec<String>,
    /// Other sites whose pages may open WebSockets
    #[arg(
        long,
        global = true,
        env = "WAYMEET_SOCKET_ORIGIN",
        value_delimiter = ',',
        value_name = "URL",
        help_heading = "Security"
    )]
    pub socket_origin: Vec<String>,

    /// Mail server, as smtp[s]://USER:PASSWORD@HOST:PORT [default: files in the data directory's outbox/]
    #[arg(
        long,
        global = true,
        env = "WAYMEET_SMTP_URL",
        hide_env_values = true,
        value_name = "URL",
        help_heading = "Notices"
    )]
    pub smtp_url: Option<String>,
    /// Sender of mail [default: Waymeet <waymeet@localhost>]
    #[arg(long, global = true, env = "WAYMEET_MAIL_FROM", value_name = "ADDRESS", help_heading = "Notices")]
    pub mail_from: Option<String>,
    /// Twilio or a compatible service, as https://ACCOUNT:TOKEN@HOST
    #[arg(
        long,
        global = true,
        env = "WAYMEET_SMS_URL",
        hide_env_values = true,
        value_name = "URL",
        help_heading = "Notices"
    )]
    pub sms_url: Option<String>,
    /// Sender of text messages
    #[arg(long, global = true, env = "WAYMEET_SMS_FROM", value_name = "NUMBER", help_heading = "Notices")]
    pub sms_from: Option<String>,
    /// Push services of your own, which may be at private addresses
    #[arg(
        long,
        global = true,
        env = "WAYMEET_PUSH_ORIGIN",
        value_delimiter = ',',
        value_name = "URL",
        help_heading = "Notices"
    )]
    pub push_origin: Vec<String>,

    /// A calendar server that people may subscribe to although its address is not public
    #[arg(
        long,
        global = true,
        env = "WAYMEET_CALENDAR_ORIGIN",
        value_delimiter = ',',
        value_name = "URL",
        help_heading = "Calendars"
    )]
    pub calendar_origin: Vec<String>,

    #[arg(skip)]
    pub openid: Vec<OpenIdSettings>,
    #[arg(skip)]
    pub feeds: Vec<FeedSettings>,
    #[arg(skip)]
    #[serde(flatten)]
    pub unknown: toml::Table,
}

#[derive(Clone, Copy, Deserialize, PartialEq, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum LogFormat {
    Text,
    Json,
}

/// One `[[openid]]` table. A misspelt key is an error here, since it could weaken a sign-in.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct OpenIdSettings {
    pub name: String,
    pub label: Option<String>,
    pub issuer: String,
    pub client_id: String,
    pub client_secret: Option<String>,
}

impl Settings {
    pub(super) fn read(path: &Path) -> anyhow::Result<Self> {
        let bytes = fs::read(path).map_err(|error| anyhow!("cannot read {}: {error}", path.display()))?;
        Self::from_bytes(&bytes).map_err(|error| anyhow!("{}: {error}", path.display()))
    }

    fn from_bytes(bytes: &[u8]) -> anyhow::Result<Self> {
        // Windows editors add a byte-order mark, or save as UTF-16.
        let (text, _, has_stray_bytes) = encoding_rs::UTF_8.decode(bytes);
        // Which code page they are in is anyone's guess, and a wrong one would name another folder.
        let is_garbled = |line: &str| {
            has_stray_bytes
                && line.contains(char::REPLACEMENT_CHARACTER)
                && !line.trim_start().starts_with('#')
        };
        if let Some(index) = text.lines().position(is_garbled) {
            bail!("line {} is not UTF-8; save the file as UTF-8", index + 1);
        }
        Self::from_toml(&text)
    }

    /// Errors name the line or key but do not quote it: it may hold a password.
    fn from_toml(text: &str) -> anyhow::Result<Self> {
        let table: toml::Table = text.parse().map_err(|error: toml::de::Error| {
            let offset = error.span().map_or(0, |span| span.start);
            let line = 1 + text.bytes().take(offset).filter(|byte| *byte == b'\n').count();
            anyhow!("line {line}: {}", error.message())
        })?;
        let spelled_alike = table
            .into_iter()
            .map(|(key, value)| (key.to_lowercase().replace('-', "_"), with_times_as_text(value)));
        match serde_path_to_error::deserialize(toml::Table::from_iter(spelled_alike)) {
            Ok(settings) => Ok(settings),
            Err(error) => bail!("{}: {}", error.path(), error.inner().message()),
        }
    }
}

fn with_times_as_text(value: toml::Value) -> toml::Value {
    match value {
        toml::Value::Datetime(time) => time.to_string().into(),
        toml::Value::Array(values) => {
            toml::Value::Array(values.into_iter().map(with_times_as_text).collect())
        }
        other => other,
    }
}

#[cfg(test)]
mod tests {
    use clap::Command;

    use super::*;
    use crate::config::TEMPLATE;

    #[test]
    fn the_template_shows_every_setting_and_only_real_ones() {
        let examples =
            TEMPLATE.lines().filter_map(|line| line.strip_prefix('#').filter(|rest| !rest.starts_with(' ')));
        let examples = examples.collect::<Vec<_>>().join("\n");
        assert!(Settings::from_toml(&examples).unwrap().unknown.is_empty());
        let command = Settings::augment_args(Command::new("waymeet"));
        for flag in command
            .get_arguments()
            .map(|argument| argument.get_id().as_str())
            .filter(|flag| *flag != "config")
        {
            assert!(examples.contains(&format!("{flag} = ")), "{flag}");
        }
    }

    #[test]
    fn keys_may_be_spelled_like_flags_and_times_need_no_quotes() {
        let file =
            Settings::from_toml("Mqtt-Listen = 'off'\nclock_start = 2019-05-15T08:00:00-03:00\nlisen = 'x'")
                .unwrap();
        assert_eq!(file.mqtt_listen.as_deref(), Some("off"));
        assert_eq!(file.clock_start.as_deref(), Some("2019-05-15T08:00:00-03:00"));
        assert!(file.unknown.contains_key("lisen"));
    }

    #[test]
    fn a_legacy_code_page_is_named_unless_it_is_only_in_a_comment() {
        let problem = Settings::from_bytes(b"# citt\xe0\ndata_dir = 'citt\xe0'").err().unwrap();
        assert_eq!(problem.to_string(), "line 2 is not UTF-8; save the file as UTF-8");
        let utf16: Vec<u8> = "\u{feff}data_dir = 'città'".encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(Settings::from_bytes(&utf16).unwrap().data_dir, Some("città".into()));
    }

    #[test]
    fn a_mistake_is_named_by_line_or_key_without_its_secret() {
        let problem = |text| Settings::from_toml(text).err().unwrap().to_string();
        let unquoted = problem("\ndatabase_url = postgres://ada:hunter2@db");
        assert!(unquoted.starts_with("line 2: ") && !unquoted.contains("hunter2"), "{unquoted}");
        assert!(problem("listen = 8080").starts_with("listen: "));
    }
}
