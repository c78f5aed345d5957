use std::str::FromStr;

use percent_encoding::percent_decode_str;
use url::Url;

#[derive(Clone, PartialEq)]
pub struct BrokerUrl {
    pub host: String,
    pub port: u16,
    pub tls: bool,
    pub credentials: Option<(String, String)>,
}

impl FromStr for BrokerUrl {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORM: &str = "must be like mqtt://USER:PASSWORD@HOST:PORT, or mqtts:// for TLS";
        let url = Url::parse(text).map_err(|_| FORM)?;
        let (tls, usual_port) = match url.scheme() {
            "mqtt" | "tcp" => (false, 1883),
            "mqtts" | "ssl" => (true, 8883),
            _ => return Err(FORM),
        };
        let decode = |text: &str| percent_decode_str(text).decode_utf8_lossy().into_owned();
        let credentials = (!url.username().is_empty())
            .then(|| (decode(url.username()), decode(url.password().unwrap_or_default())));
        Ok(Self {
            host: url.host_str().ok_or(FORM)?.to_owned(),
            port: url.port().unwrap_or(usual_port),
            tls,
            credentials,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_scheme_gives_the_port_and_a_password_may_be_escaped() {
        let url: BrokerUrl = "mqtts://waymeet:p%40ss@broker.example".parse().unwrap();
        assert_eq!(
            (url.port, url.tls, url.credentials),
            (8883, true, Some(("waymeet".into(), "p@ss".into())))
        );
        assert!("broker.example:1883".parse::<BrokerUrl>().is_err());
    }
}
