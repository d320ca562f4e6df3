;;; sun-cmd.el --- shelltool's terminal  -*- lexical-binding: t -*-

;; Emacs takes any terminal but an xterm for dark, and its own file for Sun's
;; terminals never asks.  The set-up for xterm does ask, and also brings 256
;; colours, bracketed paste and the keys with modifiers.

(defun terminal-init-sun-cmd ()
  "Set up shelltool's terminal as an xterm, which it can also be."
  ;; That set-up starts from light, and changes only if the answer is dark.
  (unless (equal (getenv "COLORFGBG" (selected-frame)) "15;0")
    (set-terminal-parameter nil 'background-mode 'light))
  ;; Under term.exactSun, terminfo has Sun's keys and so not xterm's Delete.
  (tty-run-terminal-initialization
   (selected-frame)
   (if (vectorp (lookup-key input-decode-map "\e[3~")) "xterm" "sun")))

(provide 'term/sun-cmd)
