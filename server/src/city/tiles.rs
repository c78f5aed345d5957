//! The basemap's tiles, compressed and cached.

use std::io::Write;

use bytes::Bytes;
use flate2::{Compression, write::GzEncoder};
use quick_cache::{Weighter, sync::Cache};
use waymeet_streets::Streets;

const CACHE_BYTES: u64 = 64 << 20;
const USUAL_TILE_BYTES: u64 = 16 << 10;
/// So that empty tiles count too.
const ENTRY_BYTES: u64 = 128;

/// Zoom, column and row.
pub type TileId = (u8, u32, u32);

#[derive(Clone)]
struct BySize;

impl Weighter<TileId, Bytes> for BySize {
    fn weight(&self, _: &TileId, tile: &Bytes) -> u64 {
        tile.len() as u64 + ENTRY_BYTES
    }
}

pub struct Tiles(Cache<TileId, Bytes, BySize>);

impl Tiles {
    pub fn new() -> Self {
        Self(Cache::with_weighter((CACHE_BYTES / USUAL_TILE_BYTES) as usize, CACHE_BYTES, BySize))
    }

    pub fn cached(&self, id: TileId) -> Option<Bytes> {
        self.0.get(&id)
    }

    /// Gzipped, or empty where there is nothing to draw.
    pub fn draw(&self, streets: &Streets, id: TileId) -> std::io::Result<Bytes> {
        let mut tile = streets.tile(id.0, id.1, id.2);
        if !tile.is_empty() {
            let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
            encoder.write_all(&tile)?;
            tile = encoder.finish()?;
        }
        let tile = Bytes::from(tile);
        self.0.insert(id, tile.clone());
        Ok(tile)
    }
}
