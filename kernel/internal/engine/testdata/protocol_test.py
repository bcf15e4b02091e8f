"""Jupyter's own suite for kernels, and the parts of the protocol that it leaves out."""

import os
import queue
import shutil
import unittest

import jupyter_kernel_test
from jupyter_client.session import Session

PAGE = """%%
lab.Show(&lab.Result{Result: search.Result{Algorithm: "none", Best: []int{0}}})"""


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
            if message["msg_type"] == "stream":
                return message["content"]["text"]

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

    def test_an_interrupted_program_may_finish(self):
        self.flush_channels()
        self.kc.execute(
            "%%\nctx, _ := signal.NotifyContext(context.Background(), os.Interrupt)\n"
            'fmt.Print("started")\n<-ctx.Done()\nfmt.Print("best so far")'
        )
        self.assertEqual(self.printed(), "started")
        self.km.interrupt_kernel()
        self.assertEqual(self.printed(), "best so far")
        self.assertEqual(self.reply()["status"], "ok")

    def test_a_deaf_program_is_killed_and_the_queue_dropped(self):
        self.flush_channels()
        self.kc.execute("!trap '' INT; echo started; sleep 600")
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

    def test_long_output_arrives_whole(self):
        self.flush_channels()
        code = '%%\nfmt.Print(strings.Repeat("€", 300_000))'
        _, messages = self.execute_helper(code)
        self.assertTrue(
            "".join(m["content"]["text"] for m in messages) == "€" * 300_000
        )


if __name__ == "__main__":
    unittest.main()
