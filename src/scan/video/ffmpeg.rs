//! A video's frames, from `ffmpeg` as a child process that may open only that one file.

use std::ffi::OsString;
use std::io::{BufRead, BufReader, ErrorKind, Read};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::container::demuxer;
use super::frame::Frame;
use crate::error::{Error, Result};
use crate::limits::{LONGEST_VIDEO_SIDE, MOST_MEGAPIXELS_A_FRAME};
use crate::medium::clock;

const MISSING: &str = "reading a video needs ffmpeg, and none is on the PATH. Install it with \
    `sudo apt install ffmpeg` or `sudo dnf install ffmpeg` on Linux, `brew install ffmpeg` on \
    macOS, or `winget install Gyan.FFmpeg` on Windows. Pictures do not need it";
/// Frames that are decoded ahead, so that ffmpeg works on while one is scanned.
const AHEAD: usize = 6;
/// A frame's time is logged before the frame is written, so it is never long in coming.
const PATIENCE: Duration = Duration::from_secs(20);
/// Sound may run on after the pictures for this many seconds.
const SHORT_BY: f32 = 2.0;
/// A damaged video that is read to within so many seconds of its end has all its length.
const LAST_FRAMES: f32 = 0.2;
/// Characters of ffmpeg's message that are passed on.
const LONGEST_CAUSE: usize = 200;

struct Decoder {
    child: Child,
    frames: Receiver<Frame>,
    log: Option<JoinHandle<Log>>,
    /// Of the last frame given.
    seconds: Option<f32>,
}

#[derive(Default)]
struct Log {
    duration: Option<f32>,
    first_error: Option<String>,
}

/// Gives each frame to `visit` for as long as it wants more. Says what is wrong with a video that
/// could be decoded only in part.
pub(crate) fn each_frame(
    path: &Path,
    format: &str,
    mut visit: impl FnMut(Frame) -> Result<bool>,
) -> Result<Option<String>> {
    // The option that keeps every frame was renamed in ffmpeg 5.1.
    for every_frame in ["-fps_mode", "-vsync"] {
        let mut decoder = Decoder::start(path, format, every_frame)?;
        while let Ok(frame) = decoder.frames.recv() {
            decoder.seconds = Some(frame.seconds);
            if !visit(frame)? {
                return Ok(None);
            }
        }
        match decoder.finish() {
            Err(error) if error.to_string().contains("'fps_mode'") => {}
            ending => return ending,
        }
    }
    Err(Error::new("this ffmpeg has neither -fps_mode nor -vsync"))
}

impl Decoder {
    fn start(path: &Path, format: &str, every_frame: &str) -> Result<Self> {
        let mut input = OsString::from("file:");
        input.push(std::path::absolute(path)?);
        let shrunk = |side: &str| {
            format!("'max(2,2*trunc({side}*min(1,{LONGEST_VIDEO_SIDE}/max(iw*sar,ih))/2))'")
        };
        // Times are logged in microseconds, and then made even for the sake of the output format.
        let filters = format!(
            "scale=w={}:h={}:flags=area,format=yuv420p,settb=AVTB,showinfo=checksum=0,setpts=N/TB",
            shrunk("iw*sar"),
            shrunk("ih")
        );
        let mut command = Command::new("ffmpeg");
        command
            .args(["-nostdin", "-hide_banner", "-nostats", "-loglevel", "repeat+level+info"])
            .args(["-max_pixels", &(MOST_MEGAPIXELS_A_FRAME * 1_000_000).to_string()])
            .args(["-protocol_whitelist", "file", "-f", demuxer(format), "-i"])
            .arg(input)
            .args(["-map", "0:V:0", "-vf", &filters, every_frame, "passthrough"])
            .args(["-f", "yuv4mpegpipe", "pipe:1"])
            .env_remove("FFREPORT")
            .env("AV_LOG_FORCE_NOCOLOR", "1");
        let started =
            command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        let mut child = started.map_err(|error| match error.kind() {
            ErrorKind::NotFound => Error::new(MISSING),
            _ => Error::new(format!("ffmpeg could not be started: {error}")),
        })?;
        let pipes = child.stdout.take().zip(child.stderr.take());
        let ((timed, times), (decoded, frames)) = (mpsc::channel(), mpsc::sync_channel(AHEAD));
        let mut decoder = Self { child, frames, log: None, seconds: None };
        if let Some((pictures, messages)) = pipes {
            decoder.log = Some(thread::Builder::new().spawn(move || read_log(messages, &timed))?);
            thread::Builder::new().spawn(move || read_frames(pictures, &times, &decoded))?;
        }
        Ok(decoder)
    }

    fn finish(mut self) -> Result<Option<String>> {
        let has_failed = !self.child.wait()?.success();
        let Log { duration, first_error } =
            self.log.take().and_then(|log| log.join().ok()).unwrap_or_default();
        let Some(seconds) = self.seconds else {
            return Err(Error::new(match first_error {
                Some(cause) if cause.contains("moov atom") => {
                    "the video is cut short, and has lost the index at its end; copy it again"
                        .into()
                }
                Some(cause) if cause.contains("matches no streams") => {
                    "the file has no video in it".into()
                }
                Some(cause) => format!("ffmpeg cannot decode the video: {cause}"),
                None => "the video has no frames".to_owned(),
            }));
        };
        let cause = first_error.map(|cause| format!(" (ffmpeg: {cause})"));
        let is_faulty = has_failed || cause.is_some();
        let (read, cause) = (clock(seconds), cause.unwrap_or_default());
        Ok(match duration {
            Some(whole)
                if seconds + SHORT_BY < whole || is_faulty && seconds + LAST_FRAMES < whole =>
            {
                Some(format!(
                    "the video is cut short: it was read to {read} of {}{cause}",
                    clock(whole)
                ))
            }
            _ => is_faulty.then(|| {
                format!("the video is damaged or cut short; it was read to {read}{cause}")
            }),
        })
    }
}

impl Drop for Decoder {
    fn drop(&mut self) {
        // It has ended already, unless the rest of the video was not wanted.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn read_log(messages: impl Read, timed: &Sender<Option<f32>>) -> Log {
    let mut log = Log::default();
    for line in BufReader::new(messages).split(b'\n').map_while(std::io::Result::ok) {
        let line = String::from_utf8_lossy(&line);
        let after = |label: &str| Some(line.split_once(label)?.1.trim_start());
        if line.starts_with("[Parsed_showinfo") && line.contains(" pts_time:") {
            let ticks = after(" pts:").and_then(|rest| rest.split(' ').next()?.parse::<f64>().ok());
            let _ = timed.send(ticks.map(|ticks| (ticks / 1000.0).round() as f32 / 1000.0));
        } else if let Some(rest) = line.strip_prefix("[info]   Duration: ") {
            let mut parts = rest.split(',').next().unwrap_or_default().split(':');
            log.duration =
                parts.try_fold(0.0, |sum, part| Some(sum * 60.0 + part.parse::<f32>().ok()?));
        } else if let Some(cause) = after("[error]").or(after("[fatal]")) {
            log.first_error
                .get_or_insert_with(|| cause.trim_end().chars().take(LONGEST_CAUSE).collect());
        }
    }
    log
}

/// Reads YUV4MPEG2: a line that gives the size, then a line and the planes for each frame.
fn read_frames(
    pictures: ChildStdout,
    times: &Receiver<Option<f32>>,
    decoded: &SyncSender<Frame>,
) -> Option<()> {
    const USUAL_INTERVAL: f32 = 1.0 / 30.0;
    let (mut pictures, mut line) = (BufReader::new(pictures), String::new());
    pictures.read_line(&mut line).ok()?;
    let side = |letter: char| {
        let side =
            line.split(' ').find_map(|field| field.strip_prefix(letter)?.parse::<usize>().ok());
        side.filter(|side| (2..=LONGEST_VIDEO_SIDE).contains(side) && side.is_multiple_of(2))
    };
    let (width, height) = (side('W')?, side('H')?);
    let (mut last, mut patience) = (-USUAL_INTERVAL, PATIENCE);
    loop {
        line.clear();
        pictures.read_line(&mut line).ok().filter(|_| line.starts_with("FRAME"))?;
        let mut planes = vec![0; width * height * 3 / 2];
        pictures.read_exact(&mut planes).ok()?;
        let logged = times.recv_timeout(patience).inspect_err(|_| patience = Duration::ZERO);
        last = logged
            .ok()
            .flatten()
            .filter(|&time| time > last)
            .unwrap_or(last + USUAL_INTERVAL)
            .max(0.0);
        decoded.send(Frame { width, height, planes, seconds: last }).ok()?;
    }
}
