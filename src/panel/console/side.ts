import { create } from 'zustand';

interface SideState {
  tab: 'result' | 'schema';
  /** The types that were opened in the schema's docs, in order. */
  trail: string[];
  search: string;
}

/** What the pane beside the editors shows. */
export const useSide = create<SideState>(() => ({ tab: 'result', trail: [], search: '' }));

export function showType(name: string | undefined): void {
  if (!name) return;
  useSide.setState(({ trail }) => ({
    tab: 'schema',
    search: '',
    trail: trail.at(-1) === name ? trail : [...trail, name],
  }));
}
