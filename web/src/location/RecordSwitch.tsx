import { t } from "../i18n";
import { Switch } from "../ui/Choice";
import { recording, setRecording } from "./sharing";

export function RecordSwitch() {
  return (
    <div class="card">
      <Switch
        label={t.sharing.record}
        hint={t.sharing.recordHint}
        on={recording.value}
        onChange={setRecording}
      />
    </div>
  );
}
