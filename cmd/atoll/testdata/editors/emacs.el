;; Edits the manual's example as a user would, and prints what it sees. The test compares that.  -*- lexical-binding: t -*-
(setq eglot-sync-connect t eglot-connect-timeout 120 make-backup-files nil create-lockfiles nil)

(defun say (&rest words) (princ (concat (string-join words " ") "\n")))

(defun open (name)
  (find-file name)
  (run-hooks 'post-command-hook)) ; as the command loop would, which starts Eglot

(defun problems (count)
  (eglot--signal-textDocument/didChange) ; as an idle timer would
  (with-timeout (120 (error "Gave up waiting for %d diagnostics" count))
    (while (progn (accept-process-output nil 0.05) (flymake-start) (/= (length (flymake-diagnostics)) count))))
  (dolist (d (flymake-diagnostics))
    (say "problem:" (buffer-substring-no-properties (flymake-diagnostic-beg d) (flymake-diagnostic-end d)))))

(defun text () (say "text:" (string-replace "\n" "|" (buffer-substring-no-properties (point-min) (point-max)))))

(open "plan.jobs")
(problems 1)
(search-forward "biuld")
(cl-letf (((symbol-function 'completing-read) (lambda (_ actions &rest _) (caar actions))))
  (eglot-code-actions (point) nil "quickfix" t))
(problems 0)
(goto-char (point-max))
(insert "say \"é😀\", bu")
(completion-at-point)
(insert "\n")
(backward-char 2)
(eglot-rename "make")
(problems 0)
(text)
(say "outline:" (substring-no-properties (car (cadr (assoc "Function" (eglot-imenu))))))

(open "user.peg")
(problems 1)
(search-forward "jobs.wo")
(xref-find-definitions (xref-backend-identifier-at-point 'eglot))
(say "definition:" (buffer-name) (number-to-string (line-number-at-pos)))
