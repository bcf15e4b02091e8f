"""Jupyter's own suite for kernels, and the parts of the protocol that it leaves out."""

import os
import queue
import shutil
import signal
import unittest

import jupyter_kernel_test
from jupyter_client.session import Session

PAGE = """%%
lab.Show(&lab.Result{Result: search.Result{Algorithm: "none", Best: []int{0}}})"""

# It prints with fmt, so the program itself ends well after an interrupt.
LONG_RUN = """%%
var once sync.Once
options := search.Options{Time: time.Hour, Observer: func(search.Progress) {
	once.Do(func() { fmt.Print(os.Getpid()) })
}}
p := catalog.Open("inversions:7")
r, _ := lab.Run{Problem: p, Algorithm: gomea.PGOMEA{}, Options: options}.Result()
fmt.Print(r.Stop, " ", len(r.Best))"""


class Protocol(jupyter_kernel_test.KernelTests):
    kernel_name = "permlab"
    language_name = "go"
    file_extension = ".go"
    code_hello_world = '%%\nfmt.Println("hello, world")'
    code_stderr = '%%\nfmt.Fprintln(os.Stderr, "oh")'
    code_generate_error = "%%\nundefined()"
    code_display_data = ({"code": PAGE, "mime": "text/html"},)
    completion_samples = ({"text": "%%\nflowsh", "matches": {"flowshop"}},)
    if shutil.which("gopls"):
        completion_samples += ({"text": "%%\nsearch.Solv", "matches": {"Solve"}},)
        code_inspect_sample = "%%\nsearch.Solve"

    # The suite's own 15 seconds are too few for a compiler on a busy machine.
    def execute_helper(self, code, timeout=None, **options):
        return super().execute_helper(code, timeout=120, **options)

    def get_non_kernel_info_reply(self, timeout=None):
        return super().get_non_kernel_info_reply(timeout=120)

    def reply(self):
        return self.get_non_kernel_info_reply()["content"]

    def printed(self):
        while True:
            message = self.kc.get_iopub_msg(timeout=120)
            self.assertNotEqual(message["msg_type"], "error", message["content"])
            if message["content"].get("name") == "stdout":
                return message["content"]["text"]

    def matches(self, text):
        self.kc.complete(text)
        return self.reply()["matches"]

    @unittest.skipUnless(shutil.which("gopls") or os.getenv("CI"), "needs gopls")
    def test_help_knows_earlier_cells(self):
        self.flush_channels()
        self.execute_helper("var options search.Options")
        before = '%%\nfor range 3 {\n\tfmt.Println("\U0001f600é", options.Evalu'
        self.kc.complete(before + ")\n", len(before))
        reply = self.reply()
        self.assertEqual(reply["matches"], ["Evaluations"])
        self.assertEqual(reply["cursor_start"], len(before) - len("Evalu"))
        self.kc.inspect("%%\nproblems.Func(")
        self.assertIn("func problems.Func(", self.reply()["data"]["text/plain"])

    @unittest.skipUnless(shutil.which("gopls") or os.getenv("CI"), "needs gopls")
    def test_an_unfinished_line_completes(self):
        self.flush_channels()
        self.execute_helper("var run = lab.Run{}")
        self.assertIn("Result", self.matches("%%\nrun."))
        self.assertIn("Seed", self.matches("%%\nlab.Show(run.Options."))
        self.assertIn("Algorithm", self.matches("var other = lab.Run{Alg"))

    def test_a_run_keeps_its_best_and_the_queue_stops(self):
        stops = {
            "message": lambda cell: self.km.interrupt_kernel(),
            "signal to the group": lambda cell: self.km.signal_kernel(signal.SIGINT),
            "signal to the cell too": lambda cell: (
                self.km.signal_kernel(signal.SIGINT),
                os.kill(cell, signal.SIGINT),
            ),
        }
        for name, stop in stops.items():
            with self.subTest(name):
                self.flush_channels()
                self.kc.execute(LONG_RUN)
                self.kc.execute(LONG_RUN)
                stop(int(self.printed()))
                self.assertEqual(self.printed(), "interrupted 7")
                self.assertEqual(self.reply()["evalue"], "interrupted")
                self.assertEqual(self.reply()["status"], "aborted")

    def test_a_hang_up_keeps_the_best(self):
        self.flush_channels()
        self.kc.execute(LONG_RUN)
        os.kill(int(self.printed()), signal.SIGHUP)
        self.assertEqual(self.printed(), "interrupted 7")
        self.reply()

    def test_an_interrupt_while_compiling_counts(self):
        self.flush_channels()
        self.kc.execute("%%\ntime.Sleep(time.Hour)")
        while self.kc.get_iopub_msg(timeout=120)["msg_type"] != "execute_input":
            pass
        self.km.interrupt_kernel()
        self.assertEqual(self.reply()["status"], "error")

    def test_an_interrupted_program_may_finish(self):
        self.flush_channels()
        self.kc.execute(
            "%%\nctx, _ := signal.NotifyContext(context.Background(), os.Interrupt)\n"
            'fmt.Print("started")\n<-ctx.Done()\nfmt.Print("best so far")'
        )
        self.assertEqual(self.printed(), "started")
        self.km.interrupt_kernel()
        self.assertEqual(self.printed(), "best so far")
        self.assertEqual(self.reply()["evalue"], "interrupted")

    def test_a_deaf_program_is_killed_and_the_queue_dropped(self):
        self.flush_channels()
        self.kc.execute("!trap '' INT; echo started; exec sleep 600")
        self.kc.execute("%ls")
        self.assertEqual(self.printed(), "started\n")
        self.kc.control_channel.send(self.kc.session.msg("interrupt_request", {}))
        self.assertEqual(self.reply()["evalue"], "interrupted")
        self.assertEqual(self.reply()["status"], "aborted")
        self.kc.execute("%ls")
        self.assertEqual(self.reply()["status"], "ok")

    def test_a_wrong_key_runs_nothing(self):
        self.flush_channels()
        socket = self.kc.shell_channel.socket
        Session(key=b"wrong").send(socket, "execute_request", {"code": "!touch ran"})
        with self.assertRaises(queue.Empty):
            self.kc.get_shell_msg(timeout=0.5)
        self.kc.execute("%ls")
        self.assertEqual(self.reply()["status"], "ok")
        self.assertFalse(os.path.exists("ran"))
        self.assertTrue(self.kc.hb_channel.is_beating())

    @unittest.skipIf(os.getenv("PERMLAB_ENGINE") == "gonb", "GoNB cuts characters")
    def test_long_output_arrives_whole(self):
        self.flush_channels()
        code = '%%\nfmt.Print(strings.Repeat("€", 300_000))'
        _, messages = self.execute_helper(code)
        self.assertTrue(
            "".join(m["content"]["text"] for m in messages) == "€" * 300_000
        )


if __name__ == "__main__":
    unittest.main()
