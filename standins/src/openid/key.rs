//! The provider's RS256 signing key.

use aws_lc_rs::rand::SystemRandom;
use aws_lc_rs::rsa::KeySize;
use aws_lc_rs::signature::{KeyPair, RSA_PKCS1_SHA256, RsaKeyPair};
use serde_json::{Value, json};

use crate::jwt;

pub struct Key {
    id: String,
    pair: RsaKeyPair,
}

impl Key {
    pub fn generate() -> Self {
        Self {
            id: jwt::encode(jwt::random()),
            pair: RsaKeyPair::generate(KeySize::Rsa2048).expect("an RSA key"),
        }
    }

    /// Another key under the same ID, so that only checking the signature can tell them apart.
    pub fn forgery(&self) -> Self {
        Self { id: self.id.clone(), ..Self::generate() }
    }

    pub fn jwk(&self) -> Value {
        let public = self.pair.public_key();
        let n = jwt::encode(public.modulus().big_endian_without_leading_zero());
        let e = jwt::encode(public.exponent().big_endian_without_leading_zero());
        json!({"kty": "RSA", "use": "sig", "alg": "RS256", "kid": self.id, "n": n, "e": e})
    }

    pub fn sign(&self, claims: &Value) -> String {
        let header = json!({"typ": "JWT", "alg": "RS256", "kid": self.id});
        let signed = format!("{}.{}", jwt::encode(header.to_string()), jwt::encode(claims.to_string()));
        let mut signature = vec![0; self.pair.public_modulus_len()];
        self.pair
            .sign(&RSA_PKCS1_SHA256, &SystemRandom::new(), signed.as_bytes(), &mut signature)
            .expect("the buffer fits the signature");
        format!("{signed}.{}", jwt::encode(signature))
    }
}
