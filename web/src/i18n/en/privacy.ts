export const privacy = {
  privacy: {
    title: "Privacy",
    export: "Export everything",
    exportAbout: "All that is kept about you, as one JSON file",
    history: {
      title: "Delete your location history?",
      text: "Every position and beacon ping so far is erased, with the stats made from them. Your account, devices and parties stay. This cannot be undone.",
      confirm: "Delete location history",
    },
    historyDeleted: "Location history deleted",
    delete: "Delete account",
    deleteWarning:
      "Your location history, devices and beacons are erased, and you leave every party. This cannot be undone.",
    deleteForGood: "Delete my account for good",
  },
  /** The server records which version was agreed to. Raise its number when the substance changes. */
  privacyNotice: {
    title: "Privacy notice",
    summary:
      "Waymeet keeps where you have been, and shows where you are to the parties that you join. This server is run by its own operator, who is responsible for your data. Waymeet has no advertising or analytics.",
    sections: {
      kept: {
        heading: "What is kept",
        points: {
          account:
            "Your username, your email or phone, a hash of your password and your settings. Your name, address and home, if you give them.",
          locations:
            "The positions and beacon pings that your browser and devices send or that you import, and the trips and places worked out from them. They stay until you delete them.",
          activity:
            "Your parties, devices, beacons, notices and reports, and a record of changes to your account.",
          signIns: "The time, network address and browser of each sign-in, and of each failed attempt.",
          browser: "In this browser: your sign-in, your choices, and positions that are waiting to be sent.",
        },
      },
      seen: {
        heading: "Who sees it",
        points: {
          parties:
            "Members of a party see your username, and where you are from when you join until it ends, you pause or you leave. They do not see your earlier history.",
          devices: "Your own devices see what the rights that you give them allow.",
          admins:
            "Admins see your username, email, phone, roles, reports and account activity, including network addresses and browsers. The app does not show them your positions.",
          services:
            "Mail, SMS and push services carry the messages sent to you. If this server uses an outside map or sign-in provider, that provider sees your network address, and a map provider sees which area you look at.",
        },
      },
      protection: {
        heading: "How it is protected",
        points: {
          keys: "Your data is stored encrypted, under keys that belong to your account alone. A party’s name, destination and time have a key of their own, and stay with the party.",
          operator:
            "The operator holds the master key that unlocks those keys, and the backups. With them the operator can read everything, so use a server whose operator you trust.",
        },
      },
      choices: {
        heading: "What you can do",
        points: {
          export: "Export everything that is kept about you, from the account page.",
          erase:
            "Delete your location history, or your whole account, on the same page. That destroys the keys, so the data can no longer be read. Your parties carry on without you.",
          backups:
            "A backup made before you deleted something still holds it, until the operator discards that backup.",
          ask: "For anything else, write to the admins with “Report a problem”.",
        },
      },
    },
  },
};
