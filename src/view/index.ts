export { FieldView, type Legend, type ViewSettings } from './field-view.js';
export type { Sample } from './painter.js';
