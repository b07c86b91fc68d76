import { create } from 'zustand';
import { host, type Theme } from '../host/host';

/** For what draws with the theme's colours outside CSS. */
export const useTheme = create<{ theme: Theme }>(() => ({ theme: 'light' }));

export function followTheme(): void {
  const { dataset } = document.documentElement;
  dataset.host = host.look;
  host.followTheme((theme) => {
    dataset.theme = theme;
    useTheme.setState({ theme });
  });
}
