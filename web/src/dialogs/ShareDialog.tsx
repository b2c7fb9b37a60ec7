import { untracked, useSignal } from "@preact/signals";
import { useMemo, useRef, useState } from "preact/hooks";
import { encode } from "uqr";
import { downloadProject } from "../files/projectFile.ts";
import { encodeLink } from "../links/codec.ts";
import { siteAddress } from "../offline/copy.ts";
import { useProject } from "../project/current.ts";
import type { Project } from "../project/project.ts";
import { captureView } from "../project/view.ts";
import { CopyButton } from "../widgets/CopyButton.tsx";
import { Dialog } from "../widgets/Dialog.tsx";
import { Icon } from "../widgets/Icon.tsx";
import { setAddress } from "../workspace/address.ts";
import { closeDialog } from "../workspace/dialog.ts";

/** Some mail and chat programs cut a link at about this length, and a denser code is hard to scan. */
const SAFE_CHARACTERS = 2000;
/** Firefox refuses an address of more than a mebibyte. */
const MOST_CHARACTERS = 1_000_000;

type Share = { link: string } | { refusal: string };

/** Also makes the page's own address the link. */
function makeShare({ text, view }: Project): Share {
  const fragment = encodeLink(text.toString(), captureView(view));
  if (fragment === null || fragment.length > MOST_CHARACTERS) {
    return { refusal: "This project is too large for a link. Send it as a file." };
  }
  setAddress(fragment);
  const site = location.protocol === "file:" ? siteAddress : location.href.split("#")[0];
  if (site) return { link: site + fragment };
  return {
    refusal:
      "This copy of Neupunkt runs from a file and knows of no site for a link to point at. " +
      "Send the project as a file: it opens in any copy of the app.",
  };
}

function QrCode({ link }: { link: string }) {
  const large = useSignal(false);
  const { size, path } = useMemo(() => {
    const code = encode(link, { ecc: "L", border: 4 });
    const squares = code.data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : "")));
    return { size: code.size, path: squares.join("") };
  }, [link]);
  return (
    <button
      type="button"
      class={large.value ? "qr large" : "qr"}
      aria-pressed={large.value}
      onClick={() => {
        large.value = !large.value;
      }}
    >
      <svg viewBox={`0 0 ${size} ${size}`} role="img" aria-label="QR code of the link" shape-rendering="crispEdges">
        <rect width={size} height={size} fill="#fff" />
        <path d={path} fill="#000" />
      </svg>
      {large.value ? "Make it small again" : "Enlarge for the class"}
    </button>
  );
}

function Warning({ children }: { children: string }) {
  return (
    <p class="callout warning">
      <Icon name="warning" />
      <span>{children}</span>
    </p>
  );
}

function LinkDetails({ link }: { link: string }) {
  const field = useRef<HTMLInputElement>(null);
  const [outcome, setOutcome] = useState("");
  const length = link.length.toLocaleString("en");
  return (
    <>
      <p>The link holds the project and what you are looking at. It is not uploaded anywhere.</p>
      <div class="link-row">
        <input
          ref={field}
          type="text"
          readOnly
          aria-label="Link"
          value={link}
          onFocus={(event) => event.currentTarget.select()}
        />
        <CopyButton label="Copy link" field={field} onDone={setOutcome} />
      </div>
      <p class="hint" role="status">
        {outcome || `${length} characters`}
      </p>
      {/^(localhost|127\.[\d.]+|\[::1\])$/.test(new URL(link).hostname) && (
        <p class="hint">
          This address works only on this computer. Others can paste the link into their own Neupunkt, under Open.
        </p>
      )}
      {link.length <= SAFE_CHARACTERS ? (
        <QrCode link={link} />
      ) : (
        <Warning>
          This link is too long for a QR code, and mail and chat programs may cut it. The file is safer.
        </Warning>
      )}
    </>
  );
}

export function ShareDialog() {
  const project = useProject();
  const share = useMemo(() => untracked(() => makeShare(project)), []);
  const footer = (
    <button type="button" onClick={() => downloadProject(project)}>
      Download the project file
    </button>
  );
  return (
    <Dialog title="Share" onClose={closeDialog} footer={footer}>
      {"link" in share ? <LinkDetails link={share.link} /> : <Warning>{share.refusal}</Warning>}
    </Dialog>
  );
}
