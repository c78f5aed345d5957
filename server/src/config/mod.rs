//! Settings, along one path: flags, then variables, then the file, then defaults.

mod master_key;

use std::{
    fs,
    path::{Path, PathBuf},
};

use anyhow::{anyhow, bail};
use clap::{Args, ValueEnum, builder::BoolishValueParser};
use serde::Deserialize;
use url::Url;
use waymeet_domain::Time;

pub use self::master_key::master_key;
use crate::mqtt::BrokerUrl;

pub const DEFAULT_FILE: &str = "waymeet.toml";
pub const TEMPLATE: &str = include_str!("template.toml");

/// Each is a flag, a `WAYMEET_…` variable and a key in the file.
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
    data_dir: Option<PathBuf>,
    /// Address for HTTP and WebSockets [default: 127.0.0.1:8080]
    #[arg(long, global = true, env = "WAYMEET_LISTEN", value_name = "HOST:PORT")]
    listen: Option<String>,
    /// Address for the built-in MQTT broker [default: 127.0.0.1:1883; off with --mqtt-url]
    #[arg(long, global = true, env = "WAYMEET_MQTT_LISTEN", value_name = "HOST:PORT|off")]
    mqtt_listen: Option<String>,
    /// Your own Postgres, in place of a private one in the data directory
    #[arg(long, global = true, env = "WAYMEET_DATABASE_URL", hide_env_values = true, value_name = "URL")]
    database_url: Option<String>,
    /// Folder with initdb and postgres, for the private Postgres [default: searched for]
    #[arg(long, global = true, env = "WAYMEET_POSTGRES_BIN", value_name = "DIR")]
    postgres_bin: Option<PathBuf>,
    /// An outside MQTT broker, as mqtt[s]://USER:PASSWORD@HOST:PORT
    #[arg(long, global = true, env = "WAYMEET_MQTT_URL", hide_env_values = true, value_name = "URL")]
    mqtt_url: Option<String>,
    /// The address that people use, for links and device set-up [default: the page's own]
    #[arg(long, global = true, env = "WAYMEET_PUBLIC_URL", value_name = "URL")]
    public_url: Option<String>,
    /// The broker's address as devices reach it, as mqtt[s]://HOST:PORT
    #[arg(long, global = true, env = "WAYMEET_MQTT_PUBLIC_URL", value_name = "URL")]
    mqtt_public_url: Option<String>,
    /// A MapLibre style for the basemap [default: none]
    #[arg(long, global = true, env = "WAYMEET_MAP_STYLE_URL", value_name = "URL")]
    map_style_url: Option<String>,
    /// Other origins that the style loads tiles, fonts or sprites from
    #[arg(long, global = true, env = "WAYMEET_MAP_ORIGIN", value_delimiter = ',', value_name = "URL")]
    map_origin: Vec<String>,
    /// Start the clock at this time; it runs on from there
    #[arg(long, global = true, env = "WAYMEET_CLOCK_START", value_name = "RFC3339")]
    clock_start: Option<String>,
    /// Switch rate limits off, for load tests. PIN guesses stay limited
    #[arg(long, global = true, env = "WAYMEET_NO_RATE_LIMITS", value_parser = BoolishValueParser::new())]
    no_rate_limits: bool,
    /// [default: text on a terminal, else json]
    #[arg(long, global = true, env = "WAYMEET_LOG_FORMAT")]
    log_format: Option<LogFormat>,
    #[arg(skip)]
    #[serde(flatten)]
    unknown: toml::Table,
}

#[derive(Clone, Copy, Deserialize, PartialEq, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum LogFormat {
    Text,
    Json,
}

pub struct Config {
    pub data_dir: PathBuf,
    pub listen: String,
    pub mqtt_listen: Option<String>,
    pub database_url: Option<String>,
    pub postgres_bin: Option<PathBuf>,
    pub mqtt_url: Option<BrokerUrl>,
    pub public_url: Option<Url>,
    pub mqtt_public_url: Option<BrokerUrl>,
    pub map_style_url: Option<Url>,
    pub map_origins: Vec<Url>,
    pub clock_start: Option<Time>,
    pub rate_limits: bool,
    pub log_format: Option<LogFormat>,
    pub is_demo: bool,
    /// Keys in the file that mean nothing, probably through a typing error.
    pub unknown_keys: Vec<String>,
}

impl Settings {
    pub fn resolve(self, is_demo: bool) -> anyhow::Result<Config> {
        let file = match &self.config {
            Some(path) => Self::read(path)?,
            // The demo's well-known accounts must not land in a real server's database by accident.
            None if !is_demo && Path::new(DEFAULT_FILE).exists() => Self::read(Path::new(DEFAULT_FILE))?,
            None => Self::default(),
        };
        let mqtt_url = parse("mqtt-url", self.mqtt_url.or(file.mqtt_url), str::parse)?;
        let default_mqtt = mqtt_url.is_none().then(|| "127.0.0.1:1883".to_owned());
        let default_dir = if is_demo { "waymeet-demo-data" } else { "waymeet-data" };
        let map_origins = if self.map_origin.is_empty() { file.map_origin } else { self.map_origin };
        let map_origins =
            map_origins.into_iter().filter_map(|url| parse("map-origin", Some(url), web_url).transpose());
        Ok(Config {
            data_dir: self.data_dir.or(file.data_dir).unwrap_or_else(|| default_dir.into()),
            listen: self.listen.or(file.listen).unwrap_or_else(|| "127.0.0.1:8080".into()),
            mqtt_listen: self
                .mqtt_listen
                .or(file.mqtt_listen)
                .or(default_mqtt)
                .filter(|at| !at.eq_ignore_ascii_case("off")),
            database_url: self.database_url.or(file.database_url),
            postgres_bin: self.postgres_bin.or(file.postgres_bin),
            mqtt_url,
            public_url: parse("public-url", self.public_url.or(file.public_url), web_url)?,
            mqtt_public_url: parse(
                "mqtt-public-url",
                self.mqtt_public_url.or(file.mqtt_public_url),
                str::parse,
            )?,
            map_style_url: parse("map-style-url", self.map_style_url.or(file.map_style_url), web_url)?,
            map_origins: map_origins.collect::<Result<_, _>>()?,
            clock_start: parse(
                "clock-start",
                self.clock_start.or(file.clock_start),
                crate::wire::parse_time,
            )?,
            rate_limits: !(self.no_rate_limits || file.no_rate_limits),
            log_format: self.log_format.or(file.log_format),
            is_demo,
            unknown_keys: file.unknown.into_iter().map(|(key, _)| key).collect(),
        })
    }

    fn read(path: &Path) -> anyhow::Result<Self> {
        let bytes = fs::read(path).map_err(|error| anyhow!("cannot read {}: {error}", path.display()))?;
        // Windows editors add a byte-order mark, or save as UTF-16.
        let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
        Self::from_toml(&text).map_err(|error| anyhow!("{}: {error}", path.display()))
    }

    /// Errors name the line or key but do not quote it: it may hold a password.
    fn from_toml(text: &str) -> anyhow::Result<Self> {
        let table: toml::Table = text.parse().map_err(|error: toml::de::Error| {
            let offset = error.span().map_or(0, |span| span.start);
            let line = 1 + text.bytes().take(offset).filter(|byte| *byte == b'\n').count();
            anyhow!("line {line}: {}", error.message())
        })?;
        let spelled_alike = table.into_iter().map(|(key, value)| {
            let value = value.as_datetime().map_or(value.clone(), |time| time.to_string().into());
            (key.to_lowercase().replace('-', "_"), value)
        });
        match serde_path_to_error::deserialize(toml::Table::from_iter(spelled_alike)) {
            Ok(settings) => Ok(settings),
            Err(error) => bail!("{}: {}", error.path(), error.inner().message()),
        }
    }
}

fn parse<T>(
    flag: &str,
    text: Option<String>,
    parse: fn(&str) -> Result<T, &'static str>,
) -> anyhow::Result<Option<T>> {
    text.map(|text| parse(text.trim()).map_err(|problem| anyhow!("--{flag} {problem}"))).transpose()
}

fn web_url(text: &str) -> Result<Url, &'static str> {
    let url = Url::parse(text).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
    url.ok_or("must be a URL that starts with http:// or https://")
}

#[cfg(test)]
mod tests {
    use clap::Command;

    use super::*;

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
    fn a_mistake_is_named_by_line_or_key_without_its_secret() {
        let problem = |text| Settings::from_toml(text).err().unwrap().to_string();
        let unquoted = problem("\ndatabase_url = postgres://ada:hunter2@db");
        assert!(unquoted.starts_with("line 2: ") && !unquoted.contains("hunter2"), "{unquoted}");
        assert!(problem("listen = 8080").starts_with("listen: "));
    }
}
