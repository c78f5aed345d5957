//! The receiving end of Web Push encryption (RFC 8291).

use aws_lc_rs::aead::{AES_128_GCM, Aad, LessSafeKey, Nonce, UnboundKey};
use aws_lc_rs::agreement::{self, ECDH_P256, PrivateKey, UnparsedPublicKey};
use aws_lc_rs::hmac;
use serde_json::{Value, json};

use crate::jwt;

pub struct Browser {
    key: PrivateKey,
    auth: Vec<u8>,
}

impl Browser {
    pub fn new() -> Self {
        Self { key: PrivateKey::generate(&ECDH_P256).expect("a P-256 key"), auth: jwt::random().into() }
    }

    pub fn keys(&self) -> Value {
        json!({"p256dh": jwt::encode(self.public_key()), "auth": jwt::encode(&self.auth)})
    }

    pub fn decrypt(&self, body: &[u8]) -> Option<Vec<u8>> {
        let (salt, rest) = body.split_first_chunk::<16>()?;
        let (record_size, rest) = rest.split_first_chunk::<4>()?;
        let (sender_key, record) = rest.strip_prefix(&[65])?.split_at_checked(65)?;
        // There is one record, and the declared size must be greater than it.
        if record.len() >= u32::from_be_bytes(*record_size) as usize {
            return None;
        }

        let sender = UnparsedPublicKey::new(&ECDH_P256, sender_key);
        let shared = agreement::agree(&self.key, sender, (), |secret| Ok(secret.to_vec())).ok()?;
        let info = [b"WebPush: info\0".as_slice(), &self.public_key(), sender_key].concat();
        let material = hkdf(&self.auth, &shared, &info, 32);
        let key = hkdf(salt, &material, b"Content-Encoding: aes128gcm\0", 16);
        let nonce = hkdf(salt, &material, b"Content-Encoding: nonce\0", 12);

        let mut record = record.to_vec();
        let padded = LessSafeKey::new(UnboundKey::new(&AES_128_GCM, &key).ok()?)
            .open_in_place(Nonce::try_assume_unique_for_key(&nonce).ok()?, Aad::empty(), &mut record)
            .ok()?;
        // The last record ends with a 2, then any number of zeros.
        let delimiter = padded.iter().rposition(|&byte| byte != 0)?;
        (padded[delimiter] == 2).then(|| padded[..delimiter].to_vec())
    }

    fn public_key(&self) -> Vec<u8> {
        self.key.compute_public_key().expect("a P-256 key").as_ref().to_vec()
    }
}

/// HKDF-SHA-256 for outputs of one block, as the RFC spells it out.
fn hkdf(salt: &[u8], secret: &[u8], info: &[u8], length: usize) -> Vec<u8> {
    let mac = |key: &[u8], data: &[u8]| hmac::sign(&hmac::Key::new(hmac::HMAC_SHA256, key), data);
    mac(mac(salt, secret).as_ref(), &[info, &[1]].concat()).as_ref()[..length].to_vec()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decrypts_the_example_in_rfc_8291_and_not_an_altered_copy() {
        let key = jwt::decode("q1dXpw3UpT5VOmu_cf_v6ih07Aems3njxI-JWgLcM94").unwrap();
        let browser = Browser {
            key: PrivateKey::from_private_key(&ECDH_P256, &key).unwrap(),
            auth: jwt::decode("BTBZMqHH6r4Tts7J_aSIgg").unwrap(),
        };
        let mut body = jwt::decode(
            "DGv6ra1nlYgDCS1FRnbzlwAAEABBBP4z9KsN6nGRTbVYI_c7VJSPQTBtkgcy27ml\
             mlMoZIIgDll6e3vCYLocInmYWAmS6TlzAC8wEqKK6PBru3jl7A_yl95bQpu6cVPT\
             pK4Mqgkf1CXztLVBSt2Ks3oZwbuwXPXLWyouBWLVWGNWQexSgSxsj_Qulcy4a-fN",
        )
        .unwrap();
        assert_eq!(browser.decrypt(&body).unwrap(), b"When I grow up, I want to be a watermelon");

        body[100] ^= 1;
        assert_eq!(browser.decrypt(&body), None);
    }
}
