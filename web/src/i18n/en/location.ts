import { count } from "./count";

export const location = {
  sharing: {
    title: "Your location",
    withParties: (parties: number) => `Sharing your location with ${count(parties, "party", "parties")}`,
    recording: "Recording your trips",
    locating: "Finding your position…",
    partySeesYou: "Sees where you are. Open it to pause.",
    record: "Record my trips",
    recordHint: "Adds to your own stats while Waymeet is open in this browser, even outside a party.",
    foregroundOnly: "A browser cannot share your location in the background or with the screen off.",
    useOwnTracks: "Set up OwnTracks for that.",
    faults: {
      denied: {
        short: "Location is blocked in this browser",
        help: "This browser is not allowed to give Waymeet your location. Allow it in the site settings beside the address bar, then try again.",
      },
      insecure: {
        short: "Location needs a secure connection",
        help: "Browsers give a location only to pages opened over HTTPS. Use this server’s https:// address, or share from the OwnTracks app.",
      },
      unavailable: {
        short: "Can’t find your position",
        help: "Your device could not work out where it is. Check that its location services are on.",
      },
    },
  },
  map: {
    unavailable: "The map can’t be drawn here",
    needsWebGl: "It needs WebGL, which this browser lacks or has turned off. Everything else works.",
    picker: "Map for choosing a place",
    pickerHint: "Tap the map, use your position, or type coordinates.",
    myPosition: "My position",
    coordinates: "Coordinates",
    coordinatesPlaceholder: "Latitude, longitude",
    badCoordinates: "Write the coordinates as latitude and longitude, like 52.5200, 13.4050.",
    /** Under the names that MapLibre gives them. */
    controls: {
      "NavigationControl.ZoomIn": "Zoom in",
      "NavigationControl.ZoomOut": "Zoom out",
      "AttributionControl.ToggleAttribution": "Map credits",
      "ScaleControl.Meters": "m",
      "ScaleControl.Kilometers": "km",
      "CooperativeGesturesHandler.WindowsHelpText": "Hold Ctrl and scroll to zoom the map",
      "CooperativeGesturesHandler.MacHelpText": "Hold ⌘ and scroll to zoom the map",
      "CooperativeGesturesHandler.MobileHelpText": "Use two fingers to move the map",
    },
  },
};
