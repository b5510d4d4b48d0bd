//! A child process whose descendants end with it, and with us.

use std::io;
use std::process::{Child, ChildStdin, Command};

/// A child in a process group of its own, where the system has those.
#[derive(Debug)]
pub(super) struct Group {
    pub(super) child: Child,
    /// Leads the group, and kills it if this process ends without doing so.
    guard: Option<Child>,
}

impl Group {
    pub(super) fn spawn(command: &mut Command) -> io::Result<Self> {
        let mut guard = system::guard(command);
        match command.spawn() {
            Ok(child) => Ok(Self { child, guard }),
            Err(error) => {
                guard.iter_mut().for_each(system::kill_group);
                Err(error)
            }
        }
    }

    pub(super) fn kill(&mut self) {
        self.guard.take().iter_mut().for_each(system::kill_group);
        // These fail only if the child is gone already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        self.kill();
    }
}

/// How many bytes wait in the pipe, or 0 where the system does not tell.
pub(super) fn unread(input: &ChildStdin) -> u64 {
    system::unread(input)
}

#[cfg(unix)]
mod system {
    use std::os::unix::process::CommandExt;
    use std::process::{Child, ChildStdin, Command, Stdio};

    use rustix::process::{Pid, Signal, kill_process_group};

    /// Waits for its input to close, which only our end can cause. A library may not install signal
    /// handlers, and none would see SIGKILL. No text of the user's comes near this script.
    const GUARD: &str = "trap '' HUP INT TERM TSTP TTIN TTOU; read line; kill -s KILL 0";

    /// Starts a group for `command` to join. If that fails it stays in ours, where Ctrl-C reaches it.
    pub(super) fn guard(command: &mut Command) -> Option<Child> {
        let mut guard = Command::new("/bin/sh");
        guard.args(["-c", GUARD]).env_clear().process_group(0);
        let guard = guard.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().ok()?;
        command.process_group(Pid::from_child(&guard).as_raw_nonzero().get());
        Some(guard)
    }

    /// The guard is reaped only afterwards, so the group's number cannot have been reused.
    pub(super) fn kill_group(guard: &mut Child) {
        let _ = kill_process_group(Pid::from_child(guard), Signal::KILL);
        let _ = guard.wait();
    }

    pub(super) fn unread(input: &ChildStdin) -> u64 {
        rustix::io::ioctl_fionread(input).unwrap_or(0)
    }
}

#[cfg(not(unix))]
mod system {
    use std::process::{Child, ChildStdin, Command};

    pub(super) fn guard(_: &mut Command) -> Option<Child> {
        None
    }

    pub(super) fn kill_group(_: &mut Child) {}

    pub(super) fn unread(_: &ChildStdin) -> u64 {
        0
    }
}
