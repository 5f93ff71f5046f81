// Step 2: sends each picture of the camera to the tracker, and shows what it makes of them.
/* exported Camera */

/**
 * @typedef {{seconds: number, jpeg: string}} Shot
 * @typedef {{situation: string, frames: number, cards: number, text: {about: string, printed: string, gaps: string[], warnings: string[]} | null}} Live
 * @typedef {{turn: number, stream: MediaStream, queue: Shot[], sending?: Promise<void>, gaps: string[], isOver?: boolean}} Filming
 */

/** @type {Record<string, [Status, string]>} */
const ADVICE = {
  searching: ["unread", "Looking for tape or a card"],
  dark: ["doubt", "Too dark to see anything: add light"],
  following: ["sound", "Reading: keep it moving evenly"],
  hurried: ["error", "Too fast: slow down"],
  lost: ["error", "The tape was lost: stop, and go back a little"],
  taken: ["sound", "This card is taken: lay down the next"],
  gap: ["doubt", "A stretch was missed: go back over it"],
  behind: ["doubt", "The computer is behind: hold still for a moment"],
};
const JPEG_QUALITY = 0.9;
/** In pictures: sent at once, waiting before the user is told, and waiting before some are dropped, which then shows as a gap. */
const [BATCH, BEHIND, MOST_WAITING] = [6, 90, 1800];

class Camera {
  /** @param {Menus} menus */
  constructor(menus) {
    this.menus = menus;
    this.video = /** @type {HTMLVideoElement} */ (element("video"));
    this.canvas = document.createElement("canvas");
    /** @type {Filming | undefined} */
    this.filming = undefined;
    mediumMenu("filmed");
    element("start").onclick = () => this.start();
    element("finish").onclick = () => this.finish();
    element("device").onchange = () => this.filming && this.finish(true).then(() => this.start());
    window.addEventListener("pagehide", () => this.filming && navigator.sendBeacon("camera/finish", JSON.stringify({ turn: this.filming.turn })));
  }

  async start() {
    const wanted = { width: { ideal: 1280, max: this.menus.longest_side }, height: { ideal: 720, max: this.menus.longest_side }, frameRate: { ideal: 30 } };
    const deviceId = field("device").value ? { exact: field("device").value } : undefined;
    field("start").disabled = true;
    try {
      const stream = await navigator.mediaDevices.getUserMedia({ video: { ...wanted, deviceId } }).catch(noCamera);
      const { turn, earlier } = await ask("camera/start", { channels: Number(field("filmed").value) || null }).catch((error) => {
        stream.getTracks().forEach((track) => track.stop());
        throw error;
      });
      if (earlier) notice("note", `What the camera had read before is saved as ${earlier}.`);
      const filming = (this.filming = { turn, stream, queue: [], gaps: [] });
      stream.getVideoTracks()[0].onended = () => this.finish();
      for (const id of ["live", "live-remarks", "live-about", "tally"]) element(id).replaceChildren();
      this.video.srcObject = stream;
      this.showFilming(true);
      this.advise("searching");
      this.shoot(filming);
      await this.video.play();
      await this.listDevices(stream);
    } finally {
      field("start").disabled = false;
    }
  }

  /** @param {MediaStream} stream */
  async listDevices(stream) {
    const cameras = (await navigator.mediaDevices.enumerateDevices()).filter(({ kind }) => kind === "videoinput");
    fillMenu(element("device"), cameras.map(({ deviceId, label }) => [deviceId, label]), stream.getVideoTracks()[0].getSettings().deviceId);
    element("device-label").hidden = cameras.length < 2;
  }

  /** @param {boolean} isOn */
  showFilming(isOn) {
    for (const id of ["start", "setting-up"]) element(id).hidden = isOn;
    for (const id of ["finish", "video", "advice"]) element(id).hidden = !isOn;
    field("filmed").disabled = isOn;
    field("finish").disabled = false;
    if (isOn) element("finish").focus();
  }

  /** @param {Filming} filming */
  shoot(filming) {
    let [first, last] = [NaN, -1];
    /** @type {VideoFrameRequestCallback} */
    const take = (now, { captureTime }) => {
      if (filming.isOver) return;
      this.video.requestVideoFrameCallback(take);
      if (Number.isNaN(first)) [first, this.canvas.width, this.canvas.height] = [captureTime ?? now, this.video.videoWidth, this.video.videoHeight];
      const seconds = Math.round((captureTime ?? now) - first) / 1000;
      if (seconds <= last || filming.queue.length >= MOST_WAITING) return;
      last = seconds;
      this.canvas.getContext("2d", { willReadFrequently: true })?.drawImage(this.video, 0, 0, this.canvas.width, this.canvas.height);
      // `toBlob` waits for an idle moment, which may not come before the next picture.
      filming.queue.push({ seconds, jpeg: this.canvas.toDataURL("image/jpeg", JPEG_QUALITY).split(",")[1] });
      filming.sending ??= this.send(filming);
    };
    this.video.requestVideoFrameCallback(take);
  }

  /** @param {Filming} filming */
  async send(filming) {
    try {
      while (filming.queue.length > 0) this.show(filming, await ask("camera/shots", { turn: filming.turn, shots: filming.queue.splice(0, BATCH) }));
    } catch (error) {
      notice("error", messageOf(error));
      filming.queue = [];
      this.finish(true);
    }
    filming.sending = undefined;
  }

  /** @param {Filming} filming @param {Live} live */
  show(filming, { situation, frames, cards, text }) {
    element("tally").textContent = [frames > 0 && `About ${counted(frames, "frame")} of tape`, cards > 0 && `${counted(cards, "card")} taken`].filter(Boolean).join(" · ");
    if (text) {
      filming.gaps = text.gaps;
      element("live-about").textContent = text.about;
      element("live").textContent = text.printed;
      const gaps = text.gaps.map((before) => remark("doubt", `Go back over the stretch after “${before}”.`));
      element("live-remarks").replaceChildren(...gaps, ...text.warnings.map((warning) => remark("doubt", warning)));
      element("live").scrollTop = element("live").scrollHeight;
    }
    if (filming.isOver) return this.say("note", `Finishing: ${counted(filming.queue.length, "picture")} to go`);
    const isCalm = situation === "following" || situation === "searching";
    this.advise(filming.queue.length > BEHIND ? "behind" : isCalm && filming.gaps.length > 0 ? "gap" : situation);
  }

  /** @param {string} situation */
  advise(situation) {
    this.say(...ADVICE[situation]);
  }

  /** A screen reader is told only of a change. @param {Status} status @param {string} text */
  say(status, text) {
    if (element("advice").lastChild?.textContent !== text) element("advice").replaceChildren(sign(status), text);
  }

  /** Saves what has been read. It is opened unless `isAside`, when nothing need have been read at all. */
  async finish(isAside = false) {
    const { filming } = this;
    if (!filming || filming.isOver) return;
    filming.isOver = field("finish").disabled = true;
    filming.stream.getTracks().forEach((track) => track.stop());
    try {
      await filming.sending;
      this.say("note", "Joining what was read");
      const { name } = await ask("camera/finish", { turn: filming.turn });
      if (isAside || element("camera").hidden) notice("sound", `What the camera read is saved as ${name}.`);
      else visit("correct", name);
    } catch (error) {
      if (!isAside || element("live").textContent) notice("error", messageOf(error));
    } finally {
      this.filming = undefined;
      this.showFilming(false);
    }
  }
}

/** @param {Error} error @returns {never} */
function noCamera(error) {
  /** @type {Record<string, string>} */
  const causes = {
    NotAllowedError: "The browser may not use the camera. Allow it, by the sign beside the address, and start again.",
    NotFoundError: "No camera was found. Plug one in and start again, or film the tape with a phone and bring in the video.",
    NotReadableError: "The camera could not be started. Another program may be using it.",
  };
  throw new Error(causes[error.name] ?? `The camera could not be started: ${error.message || error.name}`);
}
