//! AES-256-GCM under data keys, which the master key wraps.

use std::{fmt, str::FromStr, sync::Arc};

use aws_lc_rs::{
    aead::{AES_256_GCM, Aad, LessSafeKey, NONCE_LEN, Nonce, UnboundKey},
    digest,
    rand::{SecureRandom, SystemRandom},
};
use data_encoding::BASE64;
use uuid::Uuid;

/// Bytes from the operating system's generator.
pub fn random<const N: usize>() -> [u8; N] {
    let mut bytes = [0; N];
    SystemRandom::new().fill(&mut bytes).expect("the operating system gives random bytes");
    bytes
}

pub fn sha256(bytes: &[u8]) -> [u8; 32] {
    let mut hash = [0; 32];
    hash.copy_from_slice(digest::digest(&digest::SHA256, bytes).as_ref());
    hash
}

/// A data key. Cheap to clone.
#[derive(Clone)]
pub struct Key {
    id: Uuid,
    cipher: Arc<LessSafeKey>,
}

impl Key {
    pub(crate) fn new(id: Uuid, secret: &[u8; 32]) -> Self {
        let key = UnboundKey::new(&AES_256_GCM, secret).expect("AES-256 takes 32 bytes");
        Self { id, cipher: Arc::new(LessSafeKey::new(key)) }
    }

    pub fn id(&self) -> Uuid {
        self.id
    }

    /// Gives nonce, ciphertext and tag. Opening needs the same `context`.
    pub fn seal(&self, context: &[u8], plain: &[u8]) -> Vec<u8> {
        let nonce = random::<NONCE_LEN>();
        let mut sealed = Vec::with_capacity(NONCE_LEN + plain.len() + AES_256_GCM.tag_len());
        sealed.extend_from_slice(&nonce);
        sealed.extend_from_slice(plain);
        let tag = self
            .cipher
            .seal_in_place_separate_tag(
                Nonce::assume_unique_for_key(nonce),
                Aad::from(context),
                &mut sealed[NONCE_LEN..],
            )
            .expect("a payload is far below AES-GCM's 64 GiB");
        sealed.extend_from_slice(tag.as_ref());
        sealed
    }

    pub fn open(&self, context: &[u8], sealed: &[u8]) -> Option<Vec<u8>> {
        let (nonce, ciphertext) = sealed.split_first_chunk::<NONCE_LEN>()?;
        let mut plain = ciphertext.to_vec();
        let nonce = Nonce::assume_unique_for_key(*nonce);
        let length = self.cipher.open_in_place(nonce, Aad::from(context), &mut plain).ok()?.len();
        plain.truncate(length);
        Some(plain)
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Key({})", self.id)
    }
}

/// A key that exists once an append that lists it has committed.
#[derive(Clone, Debug)]
pub struct NewKey {
    pub key: Key,
    pub(crate) wrapped: Vec<u8>,
}

#[derive(Clone, Debug)]
pub struct MasterKey {
    current: Key,
    other: Option<Key>,
}

impl MasterKey {
    /// A new key, as the text that [`FromStr`] reads.
    pub fn generate_base64() -> String {
        BASE64.encode(&random::<32>())
    }

    /// During a rotation, data keys may be under either of two master keys. New ones go under `self`.
    pub fn also_reading(self, other: Option<Self>) -> Self {
        Self { other: other.map(|other| other.current), ..self }
    }

    pub(crate) fn wrap(&self, id: Uuid, secret: &[u8; 32]) -> Vec<u8> {
        self.current.seal(id.as_bytes(), secret)
    }

    pub(crate) fn unwrap(&self, id: Uuid, wrapped: &[u8]) -> Option<[u8; 32]> {
        [&self.current]
            .into_iter()
            .chain(&self.other)
            .find_map(|key| key.open(id.as_bytes(), wrapped))?
            .try_into()
            .ok()
    }
}

#[derive(Debug, thiserror::Error)]
#[error("must be 32 bytes in Base64, as `openssl rand -base64 32` prints")]
pub struct MalformedKey;

impl FromStr for MasterKey {
    type Err = MalformedKey;

    fn from_str(text: &str) -> Result<Self, MalformedKey> {
        let bytes = BASE64.decode(text.trim().as_bytes()).map_err(|_| MalformedKey)?;
        Ok(Self { current: Key::new(Uuid::nil(), &bytes.try_into().map_err(|_| MalformedKey)?), other: None })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_payload_opens_only_with_its_key_and_context() {
        let key = Key::new(Uuid::nil(), &[1; 32]);
        let sealed = key.seal(b"row 1", b"secret");
        assert_eq!(key.open(b"row 1", &sealed).unwrap(), b"secret");
        assert_eq!(key.open(b"row 2", &sealed), None);
        assert_eq!(key.open(b"row 1", &sealed[..5]), None);
        assert_eq!(Key::new(Uuid::nil(), &[2; 32]).open(b"row 1", &sealed), None);
        assert_ne!(key.seal(b"row 1", b"secret"), sealed);
    }

    #[test]
    fn a_master_key_is_32_bytes_of_base64() {
        assert!(format!("{}\n", MasterKey::generate_base64()).parse::<MasterKey>().is_ok());
        assert!("c2hvcnQ=".parse::<MasterKey>().is_err());
    }
}
