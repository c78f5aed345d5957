import type { components } from "./schema";

type Schemas = components["schemas"];

export type Account = Schemas["Account"];
export type AdminUser = Schemas["AdminUser"];
export type AuditEntry = Schemas["AuditEntry"];
export type Beacon = Schemas["Beacon"];
export type Config = Schemas["Config"];
export type CreatedDevice = Schemas["CreatedDevice"];
export type Device = Schemas["Device"];
export type DeviceKind = Schemas["DeviceKind"];
export type Fix = Schemas["NewFix"];
export type HeardBeacon = Schemas["HeardBeacon"];
export type Imported = Schemas["Imported"];
export type Member = Schemas["Member"];
export type MemberLocation = Schemas["Location"];
export type Notice = Schemas["Notice"];
export type NoticeSetting = Schemas["NoticeSetting"];
export type Overview = Schemas["Overview"];
export type Party = Schemas["Party"];
export type PartySummary = Schemas["PartySummary"];
export type Point = Schemas["Point"];
export type Report = Schemas["Report"];
export type SignedIn = Schemas["SignedIn"];
export type SignUp = Schemas["SignUp"];
export type Stats = Schemas["Stats"];
export type Track = Schemas["Track"];
