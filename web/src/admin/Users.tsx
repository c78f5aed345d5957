import { ScrollText, SearchX } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import type { AdminUser } from "../api/types";
import { t } from "../i18n";
import { formatMoment } from "../i18n/format";
import { timeZone } from "../live/me";
import { now } from "../time/clock";
import { Avatar } from "../ui/Avatar";
import { SwitchSet } from "../ui/Choice";
import { Field, Form, VERBATIM } from "../ui/Form";
import { facts, List, Row } from "../ui/List";
import { PagedList } from "../ui/PagedList";
import { Sheet } from "../ui/Sheet";
import { Badge, Empty, Notice } from "../ui/States";
import { usePaged } from "../ui/use-paged";
import { loadUsers, setRoles } from "./api";

const TYPING_PAUSE_MS = 250;

/** Everyone is a rider, so that role is neither shown nor switched. */
type GrantedRole = keyof typeof t.admin.roles;
const grantedTo = (user: AdminUser) =>
  (Object.keys(t.admin.roles) as GrantedRole[]).filter((role) => user.roles.includes(role));

const lockedUntil = ({ locked_until }: AdminUser) =>
  locked_until && Date.parse(locked_until) > now.value ? locked_until : null;

export function Users() {
  const [typed, setTyped] = useState("");
  const [search, setSearch] = useState("");
  const [open, setOpen] = useState<AdminUser | null>(null);
  const list = usePaged(`users ${search}`, (page) => loadUsers({ ...page, q: search || undefined }));

  useEffect(() => {
    const timer = setTimeout(setSearch, TYPING_PAUSE_MS, typed.trim());
    return () => clearTimeout(timer);
  }, [typed]);

  function saved(changed: AdminUser) {
    list.edit((users) => users.map((user) => (user.user_id === changed.user_id ? changed : user)));
    setOpen(null);
  }

  return (
    <>
      <Field
        {...VERBATIM}
        label={t.admin.search}
        name="q"
        type="search"
        placeholder={t.welcome.login}
        value={typed}
        onInput={(event) => setTyped(event.currentTarget.value)}
      />
      <PagedList list={list} empty={<Empty icon={SearchX} title={t.admin.nobody} />}>
        {(user) => (
          <Row
            key={user.user_id}
            lead={<Avatar name={user.username} />}
            title={user.username}
            detail={facts(
              user.email ?? user.phone,
              ...grantedTo(user).map((role) => t.admin.roles[role].name),
            )}
            badge={lockedUntil(user) && <Badge tone="warning">{t.admin.locked}</Badge>}
            onClick={() => setOpen(user)}
          />
        )}
      </PagedList>
      {open && <UserSheet user={open} onSaved={saved} onClose={() => setOpen(null)} />}
    </>
  );
}

interface UserSheetProps {
  user: AdminUser;
  onSaved(user: AdminUser): void;
  onClose(): void;
}

function UserSheet({ user, onSaved, onClose }: UserSheetProps) {
  const [roles, choose] = useState(grantedTo(user));
  const moment = (at: string) => formatMoment(at, timeZone.value, now.value);
  const locked = lockedUntil(user);
  return (
    <Sheet title={user.username} onClose={onClose}>
      <Form submit={t.common.save} onSubmit={() => setRoles(user.user_id, roles).then(onSaved)}>
        <div>
          <p>{facts(user.email, user.phone)}</p>
          <p class="hint">
            {facts(
              user.verified ? t.contact.verified : t.contact.unverified,
              t.admin.joined(moment(user.created_at)),
            )}
          </p>
        </div>
        {locked && <Notice tone="warning">{t.admin.lockedUntil(moment(locked))}</Notice>}
        <SwitchSet label={t.admin.rolesLabel} options={t.admin.roles} chosen={roles} onChange={choose} />
        <List>
          <Row icon={ScrollText} title={t.admin.audit} href={`/admin/audit?user=${user.user_id}`} />
        </List>
      </Form>
    </Sheet>
  );
}
