// A slider reads the number typed beside it only as far as it understands it, so 0,3 would be 0.
// This tidies the text just before. A slider ignores an empty text, and shows its value again.
if (!document.coursekitTidiesTyping) {
  document.coursekitTidiesTyping = true;

  const tidy = (typed) => {
    const text = typed.replace(/\s/g, "").replace("\u2212", "-");
    const mayBeThousands = /^-?[1-9]\d{0,2},\d{3}$/.test(text);
    const number = text.replace(",", ".");
    return !mayBeThousands && /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(number) ? number : "";
  };

  const tidyReadout = (event) => {
    const isFinished = event.type === "blur" || event.key === "Enter";
    if (isFinished && event.target.matches?.(".coursekit-explorer .widget-readout")) {
      event.target.textContent = tidy(event.target.textContent);
    }
  };

  document.addEventListener("keydown", tidyReadout, true);
  document.addEventListener("blur", tidyReadout, true);
}
