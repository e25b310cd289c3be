//! Headless Chromium with one local page, driven over a pipe.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Stdio};

use serde_json::{Value, json};
use test_support::Project;

/// Chromium talks on descriptors 3 and 4. It has no sandbox under root, as in CI, and may look up no host.
const START: &str = "exec timeout 300 chromium --headless --no-sandbox --disable-gpu --disable-background-networking \
                     --host-resolver-rules='MAP * ~NOTFOUND' --window-size=1400,900 --user-data-dir=profile \
                     --remote-debugging-pipe 3<&0 4>&1 </dev/null >log 2>&1";

pub(super) struct Browser {
    process: Child,
    replies: BufReader<ChildStdout>,
    session: Option<Value>,
    calls: u64,
    home: Project,
}

impl Browser {
    pub(super) fn open(page: &Path) -> Browser {
        let home = Project::empty();
        let mut process = home
            .command("sh")
            .args(["-c", START])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let replies = BufReader::new(process.stdout.take().unwrap());
        let mut browser = Browser { process, replies, session: None, calls: 0, home };
        let tab = browser.call("Target.createTarget", json!({ "url": "about:blank" }))["targetId"].take();
        let attach = json!({ "targetId": tab, "flatten": true });
        browser.session = Some(browser.call("Target.attachToTarget", attach)["sessionId"].take());
        browser.call("Runtime.enable", json!({}));
        browser.call("Page.navigate", json!({ "url": format!("file://{}", page.display()) }));
        browser.value("new Promise(done => document.readyState == 'complete' ? done() : addEventListener('load', () => done()))");
        browser
    }

    /// The value of a JavaScript expression.
    pub(super) fn value(&mut self, expression: &str) -> Value {
        let request = json!({ "expression": expression, "returnByValue": true, "awaitPromise": true });
        let mut reply = self.call("Runtime.evaluate", request);
        assert!(reply.get("exceptionDetails").is_none(), "{expression}: {reply}");
        reply["result"]["value"].take()
    }

    /// The text of each element that `selector` finds.
    pub(super) fn texts(&mut self, selector: &str) -> Vec<String> {
        let texts = self.value(&format!(
            "[...document.querySelectorAll({})].map(found => found.textContent)",
            json!(selector)
        ));
        serde_json::from_value(texts).unwrap()
    }

    pub(super) fn click(&mut self, selector: &str) {
        self.value(&format!("document.querySelector({}).click()", json!(selector)));
    }

    /// Types over what the search box holds.
    pub(super) fn search(&mut self, text: &str) {
        self.value("search.focus(); search.select(); document.execCommand('delete')");
        self.type_more(text);
    }

    /// Types at the end of the search box.
    pub(super) fn type_more(&mut self, text: &str) {
        self.value("search.focus()");
        self.call("Input.insertText", json!({ "text": text }));
    }

    /// Picks from the menu with this id.
    pub(super) fn choose(&mut self, menu: &str, value: &str) {
        self.value(&format!("{menu}.value = {}; {menu}.dispatchEvent(new Event('change'))", json!(value)));
    }

    pub(super) fn press(&mut self, key: &str) {
        // The browser acts on Tab by its code, and the page on other keys by their names.
        let code = if key == "Tab" { 9 } else { 0 };
        self.call(
            "Input.dispatchKeyEvent",
            json!({ "type": "rawKeyDown", "key": key, "windowsVirtualKeyCode": code }),
        );
    }

    /// Back or Forward.
    pub(super) fn go(&mut self, steps: i32) {
        self.value(&format!(
            "new Promise(done => {{ onpopstate = () => setTimeout(done); history.go({steps}) }})"
        ));
    }

    pub(super) fn reload(&mut self) {
        self.value("window.isOld = true");
        self.call("Page.reload", json!({}));
        self.wait_for("!window.isOld && document.readyState == 'complete'");
    }

    /// Chromium's own time limit ends a wait in vain.
    pub(super) fn wait_for(&mut self, condition: &str) {
        while self.value(&format!("Boolean({condition})")) != true {
            std::thread::sleep(std::time::Duration::from_millis(20));
        }
    }

    pub(super) fn call(&mut self, method: &str, params: Value) -> Value {
        self.calls += 1;
        let mut request = json!({ "id": self.calls, "method": method, "params": params });
        if let Some(session) = &self.session {
            request["sessionId"] = session.clone();
        }
        write!(self.process.stdin.as_mut().unwrap(), "{request}\0").unwrap();
        loop {
            let mut bytes = Vec::new();
            self.replies.read_until(0, &mut bytes).unwrap();
            assert!(bytes.pop().is_some(), "Chromium ended:\n{}", self.home.read("log"));
            let mut reply: Value = serde_json::from_slice(&bytes).unwrap();
            assert!(
                reply["method"] != "Runtime.exceptionThrown" && reply.get("error").is_none(),
                "{method}: {reply}"
            );
            if reply["id"] == self.calls {
                return reply["result"].take();
            }
        }
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // Waiting closes the pipe, and that ends Chromium.
        let _ = self.process.wait();
    }
}
