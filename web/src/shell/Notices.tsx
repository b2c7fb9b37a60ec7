import { type Notice, pageNotices } from "../basics/notices.ts";
import { ProblemList, worstFirst } from "../feedback/ProblemList.tsx";
import { useProject } from "../project/current.ts";
import { Folded } from "../widgets/Folded.tsx";
import { Icon, IconButton } from "../widgets/Icon.tsx";

function NoticeLine({
  notice: { tone, text, problems, button },
  onDismiss,
}: {
  notice: Notice;
  onDismiss: () => void;
}) {
  return (
    <div class={`notice ${tone}`}>
      <Icon name={tone} />
      <Folded
        line={text}
        teaser={problems && worstFirst(problems)[0]?.message}
        buttons={
          button && (
            <button type="button" class="small" onClick={button.run}>
              {button.label}
            </button>
          )
        }
        details={problems && <ProblemList problems={problems} foreign />}
      />
      <IconButton icon="close" label="Dismiss" onClick={onDismiss} />
    </div>
  );
}

export function Notices() {
  const project = useProject();
  return (
    <div class="notices" role="alert" data-testid="notices">
      {[pageNotices, project.notices].flatMap((notices) =>
        notices.list.value.map((notice) => (
          <NoticeLine
            key={`${notice.topic} ${notice.text}`}
            notice={notice}
            onDismiss={() => notices.dismiss(notice.topic)}
          />
        )),
      )}
    </div>
  );
}
