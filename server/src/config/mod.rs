//! Settings, along one path: flags, then variables, then the file, then defaults.

mod master_key;
mod settings;

use std::{
    net::IpAddr,
    path::{Path, PathBuf},
    time::Duration,
};

use anyhow::{anyhow, bail};
use chrono::TimeDelta;
use ipnet::IpNet;
use url::Url;
use waymeet_domain::{Time, parking::Holidays};
use waymeet_feeds::FeedSettings;

pub use self::{
    master_key::{KeyFile, master_key},
    settings::{LogFormat, OpenIdSettings, Settings},
};
use crate::{city::CityFiles, mqtt::BrokerUrl, wire::parse_time};

pub const DEFAULT_FILE: &str = "waymeet.toml";
pub const TEMPLATE: &str = include_str!("template.toml");
/// A party is kept for 30 days after it ends, and its trails and arrivals are made from positions.
const FEWEST_POSITION_DAYS: u16 = 31;

pub struct Config {
    pub data_dir: PathBuf,
    pub listen: String,
    pub mqtt_listen: Option<String>,
    pub database_url: Option<String>,
    pub postgres_bin: Option<PathBuf>,
    pub mqtt_url: Option<BrokerUrl>,
    pub mqtt_one_reader: bool,
    pub broker_secret: Option<String>,
    pub drain: Duration,
    pub keep_positions: Option<TimeDelta>,
    pub public_url: Option<Url>,
    pub mqtt_public_url: Option<BrokerUrl>,
    pub map_style_url: Option<Url>,
    pub map_origins: Vec<Url>,
    pub city: CityFiles,
    pub download_every_s: u32,
    pub feeds: Vec<FeedSettings>,
    pub holidays: Holidays,
    pub clock_start: Option<Time>,
    pub rate_limits: bool,
    pub log_format: Option<LogFormat>,
    /// The certificate and its key.
    pub tls: Option<(PathBuf, PathBuf)>,
    pub allow_cleartext: bool,
    pub trusted_proxies: Vec<IpNet>,
    pub metrics_readers: Vec<IpNet>,
    pub socket_origins: Vec<Url>,
    pub smtp_url: Option<String>,
    pub mail_from: String,
    /// The service and the sender.
    pub sms: Option<(Url, String)>,
    pub push_origins: Vec<Url>,
    pub calendar_origins: Vec<Url>,
    pub openid: Vec<OpenIdSettings>,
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
        let sms_url = parse("sms-url", self.sms_url.or(file.sms_url), web_url)?;
        let position_days = self.keep_positions_days.or(file.keep_positions_days);
        if position_days.is_some_and(|days| days < FEWEST_POSITION_DAYS) {
            bail!(
                "--keep-positions-days must be at least {FEWEST_POSITION_DAYS}; leave it out to keep them all"
            );
        }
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
            mqtt_one_reader: self.mqtt_one_reader || file.mqtt_one_reader,
            broker_secret: parse("broker-secret", self.broker_secret.or(file.broker_secret), secret)?,
            drain: Duration::from_secs(self.drain_s.or(file.drain_s).unwrap_or(0).into()),
            keep_positions: position_days.map(|days| TimeDelta::days(days.into())),
            public_url: parse("public-url", self.public_url.or(file.public_url), web_url)?,
            mqtt_public_url: parse(
                "mqtt-public-url",
                self.mqtt_public_url.or(file.mqtt_public_url),
                str::parse,
            )?,
            map_style_url: parse("map-style-url", self.map_style_url.or(file.map_style_url), web_url)?,
            map_origins: parse_list("map-origin", self.map_origin, file.map_origin, web_url)?,
            city: CityFiles {
                gtfs: if self.gtfs.is_empty() { file.gtfs } else { self.gtfs },
                osm: self.osm.or(file.osm),
            },
            download_every_s: self.download_every_s.or(file.download_every_s).map_or(3600, Into::into),
            feeds: file.feeds,
            holidays: parse_list("holiday", self.holiday, file.holiday, date)?.into_iter().collect(),
            clock_start: parse("clock-start", self.clock_start.or(file.clock_start), parse_time)?,
            rate_limits: !(self.no_rate_limits || file.no_rate_limits),
            log_format: self.log_format.or(file.log_format),
            tls: together(
                "--tls-cert and --tls-key",
                self.tls_cert.or(file.tls_cert),
                self.tls_key.or(file.tls_key),
            )?,
            allow_cleartext: self.allow_cleartext || file.allow_cleartext,
            trusted_proxies: parse_list("trusted-proxy", self.trusted_proxy, file.trusted_proxy, network)?,
            metrics_readers: parse_list("metrics-allow", self.metrics_allow, file.metrics_allow, network)?,
            socket_origins: parse_list("socket-origin", self.socket_origin, file.socket_origin, web_url)?,
            smtp_url: self.smtp_url.or(file.smtp_url),
            mail_from: self
                .mail_from
                .or(file.mail_from)
                .unwrap_or_else(|| "Waymeet <waymeet@localhost>".into()),
            sms: together("--sms-url and --sms-from", sms_url, self.sms_from.or(file.sms_from))?,
            push_origins: parse_list("push-origin", self.push_origin, file.push_origin, web_url)?,
            calendar_origins: parse_list(
                "calendar-origin",
                self.calendar_origin,
                file.calendar_origin,
                web_url,
            )?,
            openid: file.openid,
            is_demo,
            unknown_keys: file.unknown.into_iter().map(|(key, _)| key).collect(),
        })
    }
}

type Parser<T> = fn(&str) -> Result<T, &'static str>;

fn parse<T>(flag: &str, text: Option<String>, parser: Parser<T>) -> anyhow::Result<Option<T>> {
    text.map(|text| parser(text.trim()).map_err(|problem| anyhow!("--{flag} {problem}"))).transpose()
}

fn parse_list<T>(
    flag: &str,
    given: Vec<String>,
    in_file: Vec<String>,
    parser: Parser<T>,
) -> anyhow::Result<Vec<T>> {
    let texts = if given.is_empty() { in_file } else { given };
    texts.into_iter().filter_map(|text| parse(flag, Some(text), parser).transpose()).collect()
}

fn together<A, B>(flags: &str, first: Option<A>, second: Option<B>) -> anyhow::Result<Option<(A, B)>> {
    if first.is_some() != second.is_some() {
        bail!("{flags} go together: give both or neither");
    }
    Ok(first.zip(second))
}

fn web_url(text: &str) -> Result<Url, &'static str> {
    let url = Url::parse(text).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
    url.ok_or("must be a URL that starts with http:// or https://")
}

fn secret(text: &str) -> Result<String, &'static str> {
    let fits_a_header = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_graphic());
    fits_a_header.then(|| text.to_owned()).ok_or("must be ASCII text without spaces, and not empty")
}

fn network(text: &str) -> Result<IpNet, &'static str> {
    let single = || text.parse::<IpAddr>().ok().map(IpNet::from);
    text.parse().ok().or_else(single).ok_or("must be an IP address, or a network such as 192.0.2.0/24")
}

fn date(text: &str) -> Result<chrono::NaiveDate, &'static str> {
    text.parse().map_err(|_| "must be a date such as 2026-12-25")
}
