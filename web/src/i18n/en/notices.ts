import { count } from "./count";

export const notices = {
  notices: {
    title: "Notices",
    unread: (notices: number) => count(notices, "unread notice", "unread notices"),
    markAllRead: "Mark all read",
    markRead: (title: string) => `Mark as read: ${title}`,
    emptyTitle: "No notices yet",
    emptyText: "News of your parties, beacons and account appears here as it happens.",
  },
  noticeSettings: {
    title: "Notice settings",
    table: "What reaches you, and where",
    kind: "Notice",
    needVerified: "Email and SMS go only to an address or number that you have verified.",
    needVerifiedEmail: "Email goes only to an address that you have verified.",
    channels: { inbox: "In app", push: "Push", mail: "Email", sms: "SMS" },
    kinds: {
      party_invitation: "Invitation to a party",
      party_joined: "Someone joins",
      party_changed: "Place or time changes",
      party_handed_over: "You become the leader",
      party_reminder: "A party is soon",
      party_leave_soon: "Time to leave for a party",
      party_late: "A party member is late",
      journey_get_off: "Get off soon",
      journey_change: "Change vehicle",
      journey_replanned: "A journey is replanned",
      journey_arrived: "A journey ends",
      party_cancelled: "A party is cancelled",
      party_removed: "You are removed from a party",
      beacon_out_of_range: "Beacon out of range",
      sign_in_locked: "Sign-in locked",
      password_changed: "Password changed",
      contact_changed: "Email or phone changed",
      roles_changed: "Roles changed",
      report_updated: "News on your report",
    },
  },
  push: {
    label: "Push notices in this browser",
    hint: "They arrive even when Waymeet is closed, until you sign out.",
    unsupported:
      "This browser cannot get push notices here. They need HTTPS, and on an iPhone, Waymeet added to the Home Screen.",
    denied:
      "Notifications are blocked for Waymeet in this browser. Allow them in the site settings beside the address bar, then reload.",
    noService: "The browser could not reach its push service. Private windows and some browsers have none.",
  },
};
