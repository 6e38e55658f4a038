import { readFile } from 'node:fs/promises';
import { decode } from 'ini';

const text = await readFile(new URL('./app.ini', import.meta.url), { encoding: 'utf-8' });
const config = decode(text);
console.log(config.port + 1, JSON.stringify(config.db));
