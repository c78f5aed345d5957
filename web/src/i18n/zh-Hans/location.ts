import type { location as english } from "../en/location";
import { count } from "./count";

export const location: typeof english = {
  sharing: {
    title: "你的位置",
    withParties: (parties) => `正在与 ${count(parties, "支队伍")}共享位置`,
    recording: "正在记录行程",
    locating: "正在定位…",
    partySeesYou: "能看到你的位置。打开即可暂停。",
    record: "记录我的行程",
    recordHint: "只要 Waymeet 在此浏览器中开着，即使不在队伍中，也会计入你的统计。",
    foregroundOnly: "浏览器无法在后台或熄屏时共享位置。",
    useOwnTracks: "如有需要，请设置 OwnTracks。",
    faults: {
      denied: {
        short: "此浏览器已禁止定位",
        help: "此浏览器不允许 Waymeet 获取你的位置。请在地址栏旁的网站设置中允许，然后重试。",
      },
      insecure: {
        short: "定位需要安全连接",
        help: "浏览器只向通过 HTTPS 打开的页面提供位置。请使用此服务器的 https:// 地址，或通过 OwnTracks 应用共享。",
      },
      unavailable: { short: "无法确定你的位置", help: "设备无法确定所在位置，请检查定位服务是否已开启。" },
    },
  },
  map: {
    unavailable: "无法显示地图",
    needsWebGl: "地图需要 WebGL，而此浏览器不支持或已将其关闭。其他功能不受影响。",
    picker: "用于选择地点的地图",
    pickerHint: "点按地图、使用当前位置，或输入坐标。",
    myPosition: "我的位置",
    coordinates: "坐标",
    coordinatesPlaceholder: "纬度, 经度",
    badCoordinates: "请按纬度、经度填写坐标，例如 31.2304, 121.4737。",
    controls: {
      "NavigationControl.ZoomIn": "放大",
      "NavigationControl.ZoomOut": "缩小",
      "AttributionControl.ToggleAttribution": "地图来源",
      "ScaleControl.Meters": "米",
      "ScaleControl.Kilometers": "公里",
      "CooperativeGesturesHandler.WindowsHelpText": "按住 Ctrl 并滚动可缩放地图",
      "CooperativeGesturesHandler.MacHelpText": "按住 ⌘ 并滚动可缩放地图",
      "CooperativeGesturesHandler.MobileHelpText": "用双指移动地图",
    },
  },
};
