/** The look of the product: components that are rendered on the server, and their browser assets. */
export { assetRoutes, assetUrl, widgetScript } from './assets.ts';
export * from './buttons.tsx';
export { classes } from './classes.ts';
export * from './combobox.tsx';
export * from './dialog.tsx';
export * from './document.tsx';
export * from './dropdown.tsx';
export * from './feedback.tsx';
export * from './fields.tsx';
export * from './icons.tsx';
export * from './layout.tsx';
export * from './menu.tsx';
export * from './shell.tsx';
export * from './table.tsx';
export * from './tabs.tsx';
export { LanguageContext, uiTexts, useTexts } from './texts.ts';
export * from './tooltip.tsx';
