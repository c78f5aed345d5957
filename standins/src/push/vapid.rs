//! A push service's checks of the sender (RFC 8292).

use aws_lc_rs::signature::{ECDSA_P256_SHA256_FIXED, UnparsedPublicKey};
use serde_json::Value;

use crate::jwt;

const MAX_LIFE_SECONDS: u64 = 24 * 3600;

pub fn verify(authorization: &str, server_key: &str, origin: &str) -> Result<(), &'static str> {
    let parameters = authorization.strip_prefix("vapid ").ok_or("not the vapid scheme")?;
    let parameter = |name| parameters.split(',').find_map(|pair| pair.trim().strip_prefix(name));
    if parameter("k=") != Some(server_key) {
        return Err("not the key that was subscribed with");
    }
    let (signed, signature) = parameter("t=").and_then(|token| token.rsplit_once('.')).ok_or("no token")?;
    let (key, signature) = jwt::decode(server_key).zip(jwt::decode(signature)).ok_or("not base64url")?;
    UnparsedPublicKey::new(&ECDSA_P256_SHA256_FIXED, key)
        .verify(signed.as_bytes(), &signature)
        .map_err(|_| "wrong signature")?;

    let parse = |part| serde_json::from_slice::<Value>(&jwt::decode(part)?).ok();
    let (header, claims) = signed
        .split_once('.')
        .and_then(|(header, claims)| parse(header).zip(parse(claims)))
        .ok_or("not a JWT")?;
    let life = claims["exp"].as_u64().unwrap_or(0).saturating_sub(jwt::now());
    let contact = claims["sub"].as_str().unwrap_or("");
    if header["alg"] != "ES256" {
        Err("not ES256")
    } else if claims["aud"] != origin {
        Err("for another audience")
    } else if !(1..=MAX_LIFE_SECONDS).contains(&life) {
        Err("must expire within 24 hours")
    } else if !contact.starts_with("mailto:") && !contact.starts_with("https:") {
        Err("no contact")
    } else {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use aws_lc_rs::rand::SystemRandom;
    use aws_lc_rs::signature::{ECDSA_P256_SHA256_FIXED_SIGNING, EcdsaKeyPair, KeyPair};
    use serde_json::json;

    use super::*;

    const ORIGIN: &str = "https://push.example.org";

    #[test]
    fn each_flaw_in_a_token_is_refused() {
        let [server, stranger] =
            [(); 2].map(|()| EcdsaKeyPair::generate(&ECDSA_P256_SHA256_FIXED_SIGNING).unwrap());
        let key = jwt::encode(server.public_key());
        let check = |signer: &EcdsaKeyPair, claim: &str, value: Value| {
            let mut claims = json!({"aud": ORIGIN, "exp": jwt::now() + 3600, "sub": "mailto:a@example.org"});
            claims[claim] = value;
            let signed = format!("{}.{}", jwt::encode(r#"{"alg":"ES256"}"#), jwt::encode(claims.to_string()));
            let signature = jwt::encode(signer.sign(&SystemRandom::new(), signed.as_bytes()).unwrap());
            verify(&format!("vapid t={signed}.{signature}, k={key}"), &key, ORIGIN)
        };
        assert_eq!(check(&server, "aud", json!(ORIGIN)), Ok(()));
        assert_eq!(check(&stranger, "aud", json!(ORIGIN)), Err("wrong signature"));
        assert_eq!(check(&server, "aud", json!("https://example.org")), Err("for another audience"));
        assert_eq!(check(&server, "exp", json!(1)), Err("must expire within 24 hours"));
        assert_eq!(check(&server, "exp", json!(jwt::now() + 90_000)), Err("must expire within 24 hours"));
        assert_eq!(check(&server, "sub", Value::Null), Err("no contact"));
    }
}
