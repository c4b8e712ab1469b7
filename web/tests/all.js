// Usage: node web/tests/all.js. In one process, so that the tests share one browser.
import "./prove.js";
import "./learn.js";
import "./check.js";
import "./page.js";
