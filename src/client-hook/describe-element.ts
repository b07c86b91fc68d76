const EDITABLE = '[contenteditable]:not([contenteditable=false])';

/** Elements whose content is a value that the user typed or chose. Nothing inside one is ever read. */
const FIELD = `input,textarea,select,output,${EDITABLE},[role=textbox],[role=searchbox],[role=combobox],[role=listbox],[role=option],[role=spinbutton],[role=slider]`;

/** Elements that are named by their content. */
const CONTROL =
  'button,a[href],label,summary,[role=button],[role=link],[role=tab],[role^=menuitem],[role=checkbox],[role=radio],[role=switch],[role=treeitem]';

const UNSEEN = 'script,style,[hidden],[aria-hidden=true]';
const BUTTON_INPUT = /^(button|submit|reset|image)$/;
const TEXT_INPUT = /^(text|email|password|tel|url|search|number)$/;

/** A press on a container of more nodes than this was on no text in particular. */
const MAX_NODES = 50;

function textIn(root: Element | null | undefined): string {
  let left = MAX_NODES;
  const read = (node: Node): string => {
    if (node.nodeType === 3) return node.nodeValue ?? '';
    const element = node as Element;
    if (node.nodeType !== 1 || element.matches(`${FIELD},${UNSEEN}`)) return '';
    let text = element.getAttribute('alt') ?? '';
    for (let child = node.firstChild; child && left-- > 0; child = child.nextSibling) text += read(child);
    return /^(b|i|u|em|strong|mark)$/.test(element.localName) ? text : ` ${text} `;
  };
  const text = root && !root.closest(FIELD) && root.ownerDocument.designMode !== 'on' ? read(root) : '';
  return left < 0 ? '' : text.trim();
}

function roleOf(element: Element): string {
  const { localName: tag, type } = element as HTMLInputElement;
  const role = element.getAttribute('role');
  if (role) return role.slice(0, 30);
  if (tag === 'input') return BUTTON_INPUT.test(type) ? 'button' : TEXT_INPUT.test(type) ? 'textbox' : type;
  if (tag === 'textarea' || element.matches(EDITABLE)) return 'textbox';
  return tag === 'a' ? 'link' : tag;
}

/** Roughly the accessible name, less every part of it that could be a field's value. */
function nameOf(element: Element, isNamedByContent: boolean): string {
  const attribute = (name: string): string | undefined => element.getAttribute(name)?.trim();
  const { labels, localName: tag, type } = element as HTMLInputElement;
  const root = element.getRootNode() as Partial<Document>;
  const labelling = attribute('aria-labelledby')?.split(/\s+/) ?? [];
  return (
    labelling
      .map((id) => textIn(root.getElementById?.(id)))
      .join(' ')
      .trim() ||
    attribute('aria-label') ||
    textIn(labels?.[0]) ||
    // The `value` of these is their caption.
    (tag === 'input' && BUTTON_INPUT.test(type) && (attribute('alt') || attribute('value'))) ||
    (isNamedByContent && textIn(element)) ||
    attribute('title') ||
    attribute('placeholder') ||
    (tag !== 'button' && attribute('name')) ||
    ''
  );
}

/** Describes the field or control that `node` is part of. With `isPressed`, any small element is named by its text. */
export function describeElement(node: Node, isPressed: boolean): [role: string, name: string] {
  const hit = node.nodeType === 1 ? (node as Element) : node.parentElement;
  if (!hit || hit.matches('html,body')) return ['page', ''];
  let field: Element | undefined;
  for (let outer = hit.closest(FIELD); outer; outer = outer.parentElement?.closest(FIELD) ?? null) field = outer;
  const control = field ? undefined : hit.closest(CONTROL);
  const element = field ?? control ?? hit;
  return [roleOf(element), nameOf(element, !!control || isPressed).replace(/\s+/g, ' ')];
}
