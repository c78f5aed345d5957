//! TLS for HTTP and MQTT, with a certificate that can be renewed without a restart.

use std::{fs, path::PathBuf, sync::Arc, time::Duration};

use anyhow::anyhow;
use parking_lot::RwLock;
use tokio_rustls::rustls::{
    ServerConfig,
    crypto::aws_lc_rs::default_provider,
    pki_types::{CertificateDer, PrivateKeyDer, pem::PemObject},
    server::{ClientHello, ResolvesServerCert},
    sign::CertifiedKey,
};

const RELOAD_INTERVAL: Duration = Duration::from_secs(5);

#[derive(Debug)]
pub struct Certificate {
    files: (PathBuf, PathBuf),
    current: RwLock<Arc<CertifiedKey>>,
}

impl Certificate {
    pub fn load(files: &(PathBuf, PathBuf)) -> anyhow::Result<Arc<Self>> {
        Ok(Arc::new(Self { current: RwLock::new(read(files)?), files: files.clone() }))
    }

    pub fn server_config(self: &Arc<Self>) -> anyhow::Result<ServerConfig> {
        let builder = ServerConfig::builder_with_provider(default_provider().into())
            .with_safe_default_protocol_versions()?;
        Ok(builder.with_no_client_auth().with_cert_resolver(self.clone()))
    }

    /// Files that are half written, or do not match, leave the old certificate in place.
    pub async fn keep_fresh(self: Arc<Self>) {
        let mut failing = false;
        loop {
            tokio::time::sleep(RELOAD_INTERVAL).await;
            let reloaded =
                tokio::task::block_in_place(|| read(&self.files)).map(|fresh| *self.current.write() = fresh);
            if let (Err(error), false) = (&reloaded, failing) {
                tracing::warn!(%error, "keeping the certificate that was loaded before");
            }
            failing = reloaded.is_err();
        }
    }
}

impl ResolvesServerCert for Certificate {
    fn resolve(&self, _: ClientHello<'_>) -> Option<Arc<CertifiedKey>> {
        Some(self.current.read().clone())
    }
}

fn read((chain_file, key_file): &(PathBuf, PathBuf)) -> anyhow::Result<Arc<CertifiedKey>> {
    let bytes =
        |path: &PathBuf| fs::read(path).map_err(|error| anyhow!("cannot read {}: {error}", path.display()));
    let chain = CertificateDer::pem_slice_iter(&bytes(chain_file)?)
        .collect::<Result<Vec<_>, _>>()
        .ok()
        .filter(|chain| !chain.is_empty());
    let chain = chain.ok_or_else(|| {
        anyhow!("--tls-cert must be a certificate chain in PEM, and {} is not", chain_file.display())
    })?;
    let key = PrivateKeyDer::from_pem_slice(&bytes(key_file)?).map_err(|_| {
        anyhow!("--tls-key must be an unencrypted private key in PEM, and {} is not", key_file.display())
    })?;
    let certified = CertifiedKey::from_der(chain, key, &default_provider());
    Ok(Arc::new(certified.map_err(|error| anyhow!("--tls-key does not go with --tls-cert: {error}"))?))
}
