// The tests share one browser.
import "./editing.mjs";
import "./proving.mjs";
import "./keeping.mjs";
import "./keys.mjs";
import "./teaching.mjs";
import "./studying.mjs";
import "./quantifying.mjs";
import "./faults.mjs";
import "./browsers.mjs";
