import { LogOut } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { t } from "../i18n";
import { session, storedFor } from "../session/session";
import { signOut } from "../sign-in/api";
import { Button } from "../ui/Button";
import { ConfirmSheet } from "../ui/Sheet";

/** Read from storage, as the calendar may not be loaded, and another tab may have made them. */
function unsentEdits(): number {
  const owner = session.peek();
  return (owner && storedFor<unknown[]>(owner, "agenda-edits").read()?.length) ?? 0;
}

/** Asks first when calendar edits that only this browser has would go with the sign-in. */
export function SignOutButton() {
  const { route } = useLocation();
  const [atStake, setAtStake] = useState(0);

  async function leave() {
    signOut();
    route("/", true);
  }

  function leaveOrAsk() {
    const edits = unsentEdits();
    if (edits > 0) setAtStake(edits);
    else leave();
  }

  return (
    <>
      <Button icon={LogOut} small onClick={leaveOrAsk}>
        {t.account.signOut}
      </Button>
      {atStake > 0 && (
        <ConfirmSheet
          question={t.account.loseEdits(atStake)}
          onConfirm={leave}
          onClose={() => setAtStake(0)}
        />
      )}
    </>
  );
}
