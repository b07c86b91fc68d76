export const IS_MAC = navigator.userAgent.includes('Mac');

export const withModifier = (key: string): string => (IS_MAC ? `⌘${key}` : `Ctrl+${key}`);
