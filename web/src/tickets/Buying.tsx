import { Check } from "lucide-preact";
import { Button } from "../ui/Button";
import { OutsideLink } from "../ui/OutsideLink";
import { showToast } from "../ui/Toast";
import { saveTicket } from "./api";
import { w } from "./words";

interface BuyingProps {
  ticketTypeId: string;
  checkout: string | null;
  onBought(): void;
}

/** Paying happens at the operator's, so only the person can say that it has. */
export function Buying({ ticketTypeId, checkout, onBought }: BuyingProps) {
  async function markBought() {
    const { terms } = await saveTicket({ ticket_type_id: ticketTypeId });
    showToast(w.added(terms.name));
    onBought();
  }
  return (
    <>
      <OutsideLink button href={checkout}>
        {w.buy}
      </OutsideLink>
      <Button small icon={Check} onClick={markBought}>
        {w.markBought}
      </Button>
    </>
  );
}
