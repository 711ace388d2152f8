//! How much memory this process holds, and how much it may take by default.

use std::fs;
use std::path::Path;

use sysinfo::{MemoryRefreshKind, Pid, ProcessRefreshKind, ProcessesToUpdate, System};

/// Reads the resident size of this process from the operating system.
pub(crate) struct Gauge {
    system: System,
    process: Pid,
}

impl Gauge {
    pub(crate) fn new() -> Self {
        Gauge {
            system: System::new(),
            process: Pid::from_u32(std::process::id()),
        }
    }

    /// In bytes; zero on a system that does not tell.
    pub(crate) fn resident(&mut self) -> u64 {
        let only_memory = ProcessRefreshKind::nothing().without_tasks().with_memory();
        let this = ProcessesToUpdate::Some(&[self.process]);
        self.system
            .refresh_processes_specifics(this, false, only_memory);
        self.system
            .process(self.process)
            .map_or(0, sysinfo::Process::memory)
    }
}

/// Three quarters of the least room that the machine, the control groups and `ulimit` leave.
pub(crate) fn default_limit() -> Option<u64> {
    let mut system = System::new();
    system.refresh_memory_specifics(MemoryRefreshKind::nothing().with_ram());
    let machine = Some(system.available_memory()).filter(|&bytes| bytes > 0);
    let own = |file| fs::read_to_string(Path::new("/proc/self").join(file)).unwrap_or_default();
    let groups = control_group_room(&own("cgroup"), Path::new("/sys/fs/cgroup"));
    let room = [machine, groups, address_room(&own("limits"))]
        .into_iter()
        .flatten()
        .min()?;
    Some(room / 4 * 3)
}

/// The files of a control group, in one version of Linux's interface.
struct Interface {
    folder: &'static str,
    /// Past `memory.high` the kernel does not kill a process, but slows it to a crawl.
    limits: &'static [&'static str],
    /// The keys in `memory.stat` of what the kernel cannot give up: processes' own memory, and
    /// shared memory, which includes the files in a tmpfs. Other cached files count as room.
    held: [&'static str; 2],
}

const VERSION_1: Interface = Interface {
    folder: "memory",
    limits: &["memory.limit_in_bytes"],
    held: ["total_rss ", "total_shmem "],
};
const VERSION_2: Interface = Interface {
    folder: "",
    limits: &["memory.max", "memory.high"],
    held: ["anon ", "shmem "],
};

impl Interface {
    fn room(&self, group: &Path) -> Option<u64> {
        let read = |file| fs::read_to_string(group.join(file)).ok();
        let limits = self.limits.iter();
        let limit: u64 = (limits.filter_map(|file| read(*file)?.trim().parse().ok())).min()?;
        // Version 1 writes "no limit" as a huge number, and the kernel is slow to add up the statistics.
        let stat = (limit < 1 << 62).then(|| read("memory.stat").unwrap_or_default())?;
        let held = self.held.iter().filter_map(|key| number_after(key, &stat));
        Some(held.fold(limit, u64::saturating_sub))
    }
}

/// The least room in the groups that `membership` lists and in their ancestors.
fn control_group_room(membership: &str, mount: &Path) -> Option<u64> {
    let rooms = membership.lines().filter_map(|line| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let interface = match controllers {
            "" => VERSION_2,
            _ if controllers.split(',').any(|name| name == "memory") => VERSION_1,
            _ => return None,
        };
        let root = mount.join(interface.folder);
        let ancestors = Path::new(group.trim_start_matches('/')).ancestors();
        (ancestors.filter_map(|group| interface.room(&root.join(group)))).min()
    });
    rooms.min()
}

/// What `ulimit -v` and `-d` leave. They count reserved addresses, and a table that doubles
/// reserves up to three times what it has filled.
fn address_room(limits: &str) -> Option<u64> {
    let keys = ["Max address space", "Max data size"];
    keys.into_iter()
        .filter_map(|key| Some(number_after(key, limits)? / 3))
        .min()
}

/// The first word after `key` on the line that starts with it, if that word is a number.
fn number_after(key: &str, table: &str) -> Option<u64> {
    let rest = table.lines().find_map(|line| line.strip_prefix(key))?;
    rest.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn room(membership: &str, files: &[(&str, &str)]) -> Option<u64> {
        let mount = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = mount.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        control_group_room(membership, mount.path())
    }

    #[test]
    fn the_tightest_ancestor_decides() {
        let files = [
            ("a/b/memory.max", "max\n"),
            ("a/memory.max", "1000\n"),
            ("a/memory.stat", "file 500\nanon 100\nanon_thp 7\n"),
            ("memory.max", "5000\n"),
        ];
        assert_eq!(room("0::/a/b\n", &files), Some(900));
        assert_eq!(room("0::/\n", &files[..3]), None);
    }

    #[test]
    fn the_lower_of_the_two_limits_counts_and_a_tmpfs_is_not_free() {
        let stat = (
            "memory.stat",
            "anon 100\nfile 500\nshmem 300\nshmem_thp 7\n",
        );
        for (max, high, left) in [("max", "1000", 600), ("900", "1000", 500), ("9", "max", 0)] {
            let files = [("memory.max", max), ("memory.high", high), stat];
            assert_eq!(room("0::/\n", &files), Some(left));
        }
    }

    #[test]
    fn a_container_sees_its_group_at_the_root_of_version_1() {
        let files = [
            ("memory/memory.limit_in_bytes", "4096\n"),
            (
                "memory/memory.stat",
                "total_rss 90\ntotal_cache 50\ntotal_shmem 6\n",
            ),
        ];
        assert_eq!(
            room("5:cpu:/x\n4:memory:/docker/abc\n0::/\n", &files),
            Some(4000)
        );
    }

    #[test]
    fn only_a_finite_soft_limit_on_addresses_counts() {
        let unlimited = "Max data size  unlimited  unlimited  bytes\n";
        assert_eq!(address_room(unlimited), None);
        let limited = format!("{unlimited}Max address space  900  unlimited  bytes\n");
        assert_eq!(address_room(&limited), Some(300));
    }

    #[test]
    fn the_gauge_sees_memory_that_is_filled() {
        let filled = std::hint::black_box(vec![1u8; 64 << 20]);
        assert!(Gauge::new().resident() >= filled.len() as u64);
    }
}
