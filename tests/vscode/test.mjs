// The tests share one workbench, and run in this order.
import "./editing.mjs";
import "./panel.mjs";
import "./studying.mjs";
import "./quantifying.mjs";
import "./platform.mjs";
import "./start.mjs";
