import type { notices as english } from "../en/notices";
import { count } from "./count";

export const notices: typeof english = {
  notices: {
    title: "通知",
    unread: (notices) => count(notices, "条未读通知"),
    markAllRead: "全部已读",
    markRead: (title) => `标为已读：${title}`,
    emptyTitle: "暂无通知",
    emptyText: "队伍、信标和账号的动态会实时显示在这里。",
  },
  noticeSettings: {
    title: "通知设置",
    table: "接收哪些通知，以及接收方式",
    kind: "通知",
    needVerified: "邮件和短信只会发往已验证的邮箱和手机号。",
    needVerifiedEmail: "邮件只会发往已验证的邮箱。",
    channels: { inbox: "应用内", push: "推送", mail: "邮件", sms: "短信" },
    kinds: {
      party_invitation: "收到队伍邀请",
      party_joined: "有人加入",
      party_changed: "地点或时间有变",
      party_handed_over: "你成为队长",
      party_reminder: "即将到集合时间",
      party_leave_soon: "该出发去聚会了",
      party_late: "有成员迟到",
      journey_get_off: "即将下车",
      journey_change: "换乘",
      journey_replanned: "行程已重新规划",
      journey_arrived: "行程结束",
      party_cancelled: "队伍已取消",
      party_removed: "你被移出队伍",
      beacon_out_of_range: "信标超出范围",
      sign_in_locked: "登录已锁定",
      password_changed: "密码已更改",
      contact_changed: "联系方式已更改",
      roles_changed: "角色已变更",
      report_updated: "反馈有新进展",
    },
  },
  push: {
    label: "在此浏览器接收推送",
    hint: "即使关闭 Waymeet 也能收到，直到你退出登录。",
    unsupported: "此浏览器在这里无法接收推送。推送需要 HTTPS；在 iPhone 上还需将 Waymeet 添加到主屏幕。",
    denied: "此浏览器已禁止 Waymeet 发送通知。请在地址栏旁的网站设置中允许，然后刷新页面。",
    noService: "浏览器无法连接其推送服务。无痕窗口和部分浏览器不提供此服务。",
  },
};
