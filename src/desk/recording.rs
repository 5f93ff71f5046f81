//! The originals of a camera's reading: each picture that was read is written as soon as it is.

use std::collections::{BTreeMap, VecDeque};

use sha2::{Digest, Sha256};

use super::folder::Folder;
use crate::error::Result;
use crate::medium::{Origin, Reading};

pub(super) struct Recording {
    /// Of its folder, which is made for the first picture.
    pub name: String,
    /// JPEG files that may yet be read, each after its time.
    waiting: VecDeque<(f32, Vec<u8>)>,
    /// By the bits of their times, which are in the same order.
    kept: BTreeMap<u32, Origin>,
}

impl Recording {
    pub fn new() -> Self {
        let now = jiff::ZonedDateTime::now();
        let name = format!(
            "camera {} {:02}-{:02}-{:02}",
            now.date(),
            now.hour(),
            now.minute(),
            now.second()
        );
        Self { name, waiting: VecDeque::new(), kept: BTreeMap::new() }
    }

    pub fn offer(&mut self, seconds: f32, jpeg: Vec<u8>) {
        self.waiting.push_back((seconds, jpeg));
    }

    pub fn earliest_waiting(&self) -> f32 {
        self.waiting.front().map_or(0.0, |(seconds, _)| *seconds)
    }

    pub fn forget_before(&mut self, seconds: f32) {
        while self.waiting.pop_front_if(|(own, _)| *own < seconds).is_some() {}
    }

    /// Writes the pictures of these times, unless they are written already.
    pub fn keep(&mut self, folder: &Folder, times: &[f32], size: [u32; 2]) -> Result<()> {
        for (seconds, jpeg) in self.waiting.iter().filter(|(seconds, _)| times.contains(seconds)) {
            if self.kept.contains_key(&seconds.to_bits()) {
                continue;
            } else if self.kept.is_empty() {
                self.name = folder.vacant(&self.name)?;
                std::fs::create_dir(folder.path(&self.name)?)?;
            }
            let wanted = format!("{}/{:07.0}.jpg", self.name, 1000.0 * seconds);
            let path = folder.create(&wanted, |out| Ok(out.write_all(jpeg)?))?;
            let sha256 = hex::encode(Sha256::digest(jpeg));
            self.kept
                .insert(seconds.to_bits(), Origin { path, sha256, page: None, size: Some(size) });
        }
        Ok(())
    }

    pub fn files(&self) -> Vec<String> {
        self.kept.values().map(|origin| origin.path.clone()).collect()
    }

    /// Has a reading name these pictures, in place of times in a video that was never made.
    pub fn stand_for_video(self, reading: &mut Reading) {
        let times: Vec<u32> = self.kept.keys().copied().collect();
        reading.origins = self.kept.into_values().collect();
        for piece in &mut reading.pieces {
            piece.origin = None;
            for seen in &mut piece.sightings {
                let time = seen.time.take();
                seen.origin = time.and_then(|time| times.binary_search(&time.to_bits()).ok());
            }
        }
    }
}
