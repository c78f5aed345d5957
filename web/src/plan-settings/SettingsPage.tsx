import "./plan-settings.css";
import { type LucideIcon, Plus, Trash2 } from "lucide-preact";
import type { ComponentChildren, FunctionComponent } from "preact";
import { useState } from "preact/hooks";
import { outdate, revision } from "../calendar/offline/agenda";
import { Button } from "../ui/Button";
import { List, Row } from "../ui/List";
import { Page } from "../ui/Page";
import { Sheet } from "../ui/Sheet";
import { Empty } from "../ui/States";
import { Tabs } from "../ui/Tabs";
import { useLoaded } from "../ui/use-loaded";
import { WhenLoaded } from "../ui/WhenLoaded";
import { w } from "./words";

export function SettingsPage({ children }: { children: ComponentChildren }) {
  const pages = {
    "/calendar/preferences": w.travel,
    "/calendar/breaks": w.breaks.title,
    "/calendar/tags": w.tags.title,
  };
  return (
    <Page title={w.title} back="/calendar">
      <Tabs label={w.title} pages={pages} />
      {children}
    </Page>
  );
}

export interface RuleFormProps<Rule> {
  rule: Rule | undefined;
  onSave(rule: Rule): Promise<void>;
}

interface RuleListProps<Rule> {
  icon: LucideIcon;
  words: { none: string; about: string; add: string };
  load(): Promise<Rule[]>;
  save(rules: Rule[]): Promise<unknown>;
  describe(rule: Rule): string;
  RuleForm: FunctionComponent<RuleFormProps<Rule>>;
}

/** Named rules that the server keeps as one list. */
export function RuleList<Rule extends { name: string }>(props: RuleListProps<Rule>) {
  const { icon, words, load, save, describe, RuleForm } = props;
  const loaded = useLoaded("rules", load, revision.value);
  const [editing, setEditing] = useState<{ rule?: Rule } | null>(null);

  /** Starts from the list as it is now, which another device may have changed. */
  async function replace(old: Rule | undefined, ...instead: Rule[]) {
    const rules = await load();
    const index = rules.findIndex((rule) => JSON.stringify(rule) === JSON.stringify(old));
    await save(rules.toSpliced(index < 0 ? rules.length : index, 1, ...instead));
    outdate();
    setEditing(null);
  }

  return (
    <SettingsPage>
      <WhenLoaded loaded={loaded}>
        {(rules) => (
          <>
            {rules.length === 0 ? (
              <Empty icon={icon} title={words.none} text={words.about} />
            ) : (
              <>
                <p class="muted">{words.about}</p>
                <List>
                  {rules.map((rule, index) => (
                    <Row
                      key={index}
                      icon={icon}
                      title={rule.name}
                      detail={describe(rule)}
                      onClick={() => setEditing({ rule })}
                      action={
                        <Button
                          icon={Trash2}
                          tone="quiet"
                          label={w.remove(rule.name)}
                          onClick={() => replace(rule)}
                        />
                      }
                    />
                  ))}
                </List>
              </>
            )}
            <Button icon={Plus} tone="primary" onClick={() => setEditing({})}>
              {words.add}
            </Button>
          </>
        )}
      </WhenLoaded>
      {editing && (
        <Sheet title={editing.rule?.name ?? words.add} onClose={() => setEditing(null)}>
          <RuleForm rule={editing.rule} onSave={(rule) => replace(editing.rule, rule)} />
        </Sheet>
      )}
    </SettingsPage>
  );
}
