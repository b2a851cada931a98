;;; test.el --- Drives Eglot, set up by the snippet in the docs  -*- lexical-binding: t -*-

(require 'cl-lib)
(require 'ert)
(require 'eglot)

(with-temp-buffer
  (insert-file-contents "docs/editors.md")
  (search-forward "```elisp\n")
  (eval-region (point) (progn (search-forward "```") (match-beginning 0))))

(defun harrop-eventually (holds)
  "Let the server talk until HOLDS gives a true value, and return that."
  (let ((deadline (+ (float-time) 60)))
    (while (and (not (funcall holds)) (< (float-time) deadline))
      (accept-process-output nil 0.05))
    (should (funcall holds))))

(defun harrop-problems ()
  "The text under each error and warning."
  (flymake-start)
  (cl-loop for found in (flymake-diagnostics)
           unless (eq (flymake-diagnostic-type found) 'eglot-note)
           collect (buffer-substring (flymake-diagnostic-beg found) (flymake-diagnostic-end found))))

(defun harrop-go-to (text)
  "Put point at the start of the first TEXT."
  (goto-char (point-min))
  (search-forward text)
  (goto-char (match-beginning 0)))

(defun harrop-act (title)
  "Take the code action at point whose title starts with TITLE."
  (let ((last-nonmenu-event t)
        (completing-read-function
         (lambda (_prompt choices &rest _)
           (should (car (all-completions title choices))))))
    (call-interactively #'eglot-code-actions)))

(defun harrop-with-tour (body)
  "Call BODY in a copy of the tour, once Eglot has its diagnostics."
  (let* ((folder (make-temp-file "harrop" t))
         (file (expand-file-name "tour.hrp" folder)))
    (copy-file "examples/tour.hrp" file)
    (with-current-buffer (find-file-noselect file)
      (should (eq major-mode 'harrop-mode))
      (call-interactively #'eglot)
      (harrop-eventually (lambda () (equal (harrop-problems) '("lem"))))
      (unwind-protect (funcall body)
        (eglot-shutdown (eglot-current-server))
        (delete-directory folder t)))))

(ert-deftest harrop-an-error-is-shown-in-its-place ()
  (harrop-with-tour
   (lambda ()
     (goto-char (point-max))
     (insert "lemma x: p ∧ q ⇒ □q by nothing\n")
     (eglot--signal-textDocument/didChange)
     (harrop-eventually (lambda () (member "nothing" (harrop-problems)))))))

(ert-deftest harrop-an-action-extracts ()
  (harrop-with-tour
   (lambda ()
     (harrop-go-to "pick")
     (harrop-act "Replace the goal")
     (harrop-eventually (lambda () (string-search "theorem pick: a, a → b ⇒ b {" (buffer-string)))))))

(ert-deftest harrop-a-hole-is-filled-by-an-action-and-by-completion ()
  (harrop-with-tour
   (lambda ()
     (goto-char (point-max))
     (insert "lemma x: ⊤ ∧ ⊤ {\n  ?\n}\n")
     (harrop-go-to "?")
     (harrop-act "Apply `RAnd`")
     (harrop-go-to "{ ? }")
     (forward-char 2)
     (insert "RTo")
     (completion-at-point)
     (harrop-eventually (lambda () (string-search "RAnd\n  { RTop }\n  { ? }" (buffer-string)))))))

(ert-deftest harrop-hover-gives-the-label ()
  (harrop-with-tour
   (lambda ()
     (harrop-go-to "split_dia")
     (let (shown)
       (cl-letf (((symbol-function 'get-buffer-window) (lambda (&rest _) (selected-window))))
         (eglot-hover-eldoc-function (lambda (text &rest _) (setq shown text)))
         (harrop-eventually (lambda () shown)))
       (should (string-match-p "left constructive" shown))))))

;;; test.el ends here
