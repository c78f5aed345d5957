import { Problem } from "../api/problem";
import { languageOverride, t } from "../i18n";
import { LANGUAGES, type Language } from "../i18n/languages";
import { Form, type FormValues } from "../ui/Form";
import { Select } from "../ui/Inputs";
import { Sheet } from "../ui/Sheet";
import type { AccountSheetProps } from "./AccountSheets";
import { changeAccount, changeContact, changeLanguage } from "./api";
import { DetailFields, detailsFrom, EmailField, OwnerProof, PhoneField, proofFrom } from "./fields";

export function DetailsSheet({ account, onClose }: AccountSheetProps) {
  return (
    <Sheet title={t.account.details} onClose={onClose}>
      <Form submit={t.common.save} onSubmit={(value) => changeAccount(detailsFrom(value)).then(onClose)}>
        <p class="muted">{t.account.detailsAbout}</p>
        <DetailFields initial={account} />
      </Form>
    </Sheet>
  );
}

export function ContactSheet({ account, onClose }: AccountSheetProps) {
  async function save(value: FormValues) {
    const [email, phone] = [value("email").trim() || null, value("phone").trim() || null];
    if (!email && !phone) throw new Problem(t.contact.needOne, { field: "email" });
    await changeContact({ email, phone, ...proofFrom(value) });
    onClose();
  }

  return (
    <Sheet title={t.contact.title} onClose={onClose}>
      <Form submit={t.common.save} onSubmit={save}>
        <p class="muted">{t.contact.about}</p>
        <EmailField initial={account.email} />
        <PhoneField initial={account.phone} />
        <OwnerProof account={account} />
      </Form>
    </Sheet>
  );
}

export function LanguageSheet({ onClose }: AccountSheetProps) {
  const save = (value: FormValues) => changeLanguage((value("language") || null) as Language | null);
  return (
    <Sheet lightDismiss title={t.account.language} onClose={onClose}>
      <Form submit={t.common.save} onSubmit={save}>
        <Select
          label={t.account.languageLabel}
          name="language"
          options={{ "": t.account.browserLanguage, ...LANGUAGES }}
          initial={languageOverride.read() ?? ""}
        />
        <p class="hint">{t.account.translations}</p>
      </Form>
    </Sheet>
  );
}
