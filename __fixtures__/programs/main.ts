import * as ini from 'ini';
import { readFileSync } from 'node:fs';

const config = ini.parse(readFileSync('app.ini', 'utf8'));
const hosts: string[] = config.db.hosts;
console.log(config.port + 1, hosts.join(), ini.parse(readFileSync('app.ini').toString()).db.ssl);
