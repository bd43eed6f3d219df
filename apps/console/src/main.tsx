import { render } from 'preact';
import { App } from './shell/app.js';
import { handleShortcut } from './shell/keyboard.js';

addEventListener('keydown', handleShortcut);
render(<App />, document.body);
