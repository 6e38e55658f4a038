const fs = require('fs');
const path = require('path');
const ini = require('ini');

const CONFIG = path.join(__dirname, 'app.ini');
const config = ini.parse(fs.readFileSync(CONFIG, 'utf8'));
console.log(config.port + 1, JSON.stringify(config.db));
