import type { components } from "../api/schema";

export type Schemas = components["schemas"];

export type Announcement = Schemas["Announcement"];
export type BusOnLine = Schemas["BusOnLine"];
export type BusRequest = Schemas["BusRequest"];
export type Dashboard = Schemas["Dashboard"];
export type DashboardRoute = Schemas["DashboardRoute"];
export type DepotOverview = Schemas["DepotOverview"];
export type Dispatch = Schemas["Dispatch"];
export type DriverProblem = Schemas["DriverProblem"];
export type Driving = Schemas["Driving"];
export type Feedback = Schemas["Feedback"];
export type FleetVehicle = Schemas["FleetVehicle"];
export type Riding = Schemas["Riding"];
export type RouteAtStop = Schemas["RouteAtStop"];
export type RouteDetails = Schemas["RouteDetails"];
export type RouteDirection = Schemas["RouteDirection"];
export type RouteStatus = Schemas["RouteStatus"];
export type ServicePlan = Schemas["ServicePlan"];
export type Shift = Schemas["Shift"];
export type SpecialEvent = Schemas["SpecialEvent"];
export type StaffOverview = Schemas["StaffOverview"];
export type StopBuses = Schemas["StopBuses"];
export type StopDemand = Schemas["StopDemand"];
export type Surge = Schemas["Surge"];
export type Vehicle = Schemas["Vehicle"];
