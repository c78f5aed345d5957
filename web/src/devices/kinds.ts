import { type LucideIcon, Navigation, RadioTower, Router, Smartphone, Terminal } from "lucide-preact";
import type { DeviceKind } from "../api/types";

/** A gateway sends no position of its own, so it needs a place. It speaks only MQTT. */
export const KINDS: Record<DeviceKind, { icon: LucideIcon; gateway: boolean }> = {
  owntracks: { icon: Smartphone, gateway: false },
  traccar: { icon: Navigation, gateway: false },
  openmqttgateway: { icon: Router, gateway: true },
  espresense: { icon: RadioTower, gateway: true },
  other: { icon: Terminal, gateway: false },
};

export const KIND_NAMES = Object.keys(KINDS) as DeviceKind[];
