//! How much memory this process may use: the machine's, or less if a control group says so.
//!
//! Linux puts a process in a tree of control groups, and the limit of each ancestor binds it. Under
//! Slurm, for instance, the limit is on the job, and the process is some levels further down.
//! `/proc/self/cgroup` names the group, and `/proc/self/mountinfo` says where its tree is mounted.
//!
//! Other systems are asked through `sysinfo`. On Linux that crate would raise the host process's
//! limit on open files, and panic where there is no `/proc`.

use std::fs;
use std::path::{Component, Path, PathBuf};

pub use system::resident;

/// The bytes that this process may use, if the system tells.
pub fn available() -> Option<u64> {
    let machine = system::total().filter(|&bytes| bytes > 0)?;
    // A container has its own group here, even if `/proc` names one that it cannot see.
    let usual = Path::new("/sys/fs/cgroup");
    let containers = [limit_of(usual, Version::V2), limit_of(&usual.join("memory"), Version::V1)];
    let limits = containers.into_iter().chain([group_limit(Path::new("/"))]).flatten();
    Some(limits.filter(|&bytes| bytes > 0).fold(machine, u64::min))
}

#[cfg(any(target_os = "linux", target_os = "android"))]
mod system {
    use std::path::Path;

    pub fn total() -> Option<u64> {
        bytes_in(Path::new("/proc/meminfo"), "MemTotal:")
    }

    /// The memory that this process holds now, if the system tells.
    pub fn resident() -> Option<u64> {
        bytes_in(Path::new("/proc/self/status"), "VmRSS:")
    }

    /// Reads a line such as `MemTotal:  16384 kB`.
    fn bytes_in(file: &Path, key: &str) -> Option<u64> {
        let text = super::read(file)?;
        let amount = text.lines().find_map(|line| line.strip_prefix(key))?;
        amount.strip_suffix("kB")?.trim().parse::<u64>().ok()?.checked_mul(1024)
    }

    #[test]
    fn amounts_are_read_and_a_missing_file_tells_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("status");
        assert_eq!(bytes_in(&file, "VmRSS:"), None);
        std::fs::write(&file, "Name:\tbm\nVmHWM:\t  9 kB\nVmRSS:\t    3 kB\n").unwrap();
        assert_eq!(bytes_in(&file, "VmRSS:"), Some(3072));
        assert_eq!(bytes_in(&file, "Name:"), None);
    }
}

#[cfg(not(any(target_os = "linux", target_os = "android")))]
mod system {
    use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

    pub fn total() -> Option<u64> {
        let mut system = System::new();
        system.refresh_memory();
        Some(system.total_memory())
    }

    /// The memory that this process holds now, if the system tells.
    pub fn resident() -> Option<u64> {
        let pid = sysinfo::get_current_pid().ok()?;
        let mut system = System::new();
        let memory = ProcessRefreshKind::nothing().with_memory().without_tasks();
        system.refresh_processes_specifics(ProcessesToUpdate::Some(&[pid]), false, memory);
        Some(system.process(pid)?.memory())
    }
}

/// The two interfaces of control groups. A machine may have both at once.
#[derive(Clone, Copy, PartialEq)]
enum Version {
    V1,
    V2,
}

/// A part of a tree of groups that can limit memory, as it is mounted.
struct Mount {
    version: Version,
    /// The group that the directory stands for. In a container it need not be the tree's root.
    top_group: PathBuf,
    directory: PathBuf,
}

/// The least limit on this process's groups and their ancestors, in the file system at `root`.
fn group_limit(root: &Path) -> Option<u64> {
    let memberships = read(&root.join("proc/self/cgroup"))?;
    let mounts = read(&root.join("proc/self/mountinfo"))?;
    let mut limits = Vec::new();
    for mount in mounts.lines().filter_map(Mount::parse) {
        let Some(group) = own_group(&memberships, mount.version) else { continue };
        let Ok(below_top) = group.strip_prefix(&mount.top_group) else { continue };
        // A group outside the process's namespace is written with `..`, and is not in this mount.
        if below_top.components().any(|part| part == Component::ParentDir) {
            continue;
        }
        let top = root.join(mount.directory.strip_prefix("/").ok()?);
        for ancestor in below_top.ancestors() {
            limits.extend(limit_of(&top.join(ancestor), mount.version));
        }
    }
    limits.into_iter().min()
}

/// The process's group, from lines such as `4:memory:/a/b` in version 1 and `0::/a/b` in version 2.
fn own_group(memberships: &str, version: Version) -> Option<&Path> {
    for line in memberships.lines() {
        let (_, rest) = line.split_once(':')?;
        let (controllers, group) = rest.split_once(':')?;
        let is_wanted = match version {
            Version::V1 => lists_memory(controllers),
            Version::V2 => controllers.is_empty(),
        };
        if is_wanted {
            return Some(Path::new(group));
        }
    }
    None
}

/// The limit that a group's directory states. Without one, version 2 writes `max`, and version 1 a
/// number larger than any machine.
fn limit_of(directory: &Path, version: Version) -> Option<u64> {
    let number_in = |file: &str| read(&directory.join(file))?.trim().parse().ok();
    match version {
        Version::V1 => {
            let own = number_in("memory.limit_in_bytes");
            own.into_iter().chain(inherited_limit(directory)).min()
        }
        Version::V2 => number_in("memory.max"),
    }
}

/// Version 1 also reports the limit of ancestors that the mount does not show.
fn inherited_limit(directory: &Path) -> Option<u64> {
    let statistics = read(&directory.join("memory.stat"))?;
    let bytes = statistics.lines().find_map(|line| line.strip_prefix("hierarchical_memory_limit "));
    bytes?.parse().ok()
}

impl Mount {
    /// Reads a line such as `36 25 0:31 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory`.
    fn parse(line: &str) -> Option<Self> {
        let (place, file_system) = line.split_once(" - ")?;
        let place: Vec<&str> = place.split(' ').collect();
        let file_system: Vec<&str> = file_system.split(' ').collect();
        let version = match file_system[..] {
            ["cgroup2", ..] => Version::V2,
            ["cgroup", _, options] if lists_memory(options) => Version::V1,
            _ => return None,
        };
        let [_, _, _, top_group, directory, ..] = place[..] else { return None };
        Some(Self { version, top_group: unescaped(top_group), directory: unescaped(directory) })
    }
}

fn lists_memory(names: &str) -> bool {
    names.split(',').any(|name| name == "memory")
}

/// A path of `mountinfo`, which writes four characters in octal.
fn unescaped(path: &str) -> PathBuf {
    let spaced = path.replace(r"\040", " ").replace(r"\011", "\t").replace(r"\012", "\n");
    spaced.replace(r"\134", r"\").into()
}

/// A file's text. An unrelated mount whose name is not UTF-8 must not hide the others.
fn read(path: &Path) -> Option<String> {
    let bytes = fs::read(path).ok()?;
    Some(String::from_utf8_lossy(&bytes).into_owned())
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    const V1: &str = "31 25 0:27 / /cg/cpu rw shared:9 - cgroup cgroup rw,cpu,cpuacct\n\
                      32 25 0:28 / /cg/memory rw shared:10 - cgroup cgroup rw,memory\n";
    const V2: &str = "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n\
                      30 22 0:26 / /cg rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n";

    fn limit(memberships: &str, mounts: &str, files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        let process = [("proc/self/cgroup", memberships), ("proc/self/mountinfo", mounts)];
        for (name, content) in process.iter().chain(files) {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, content).unwrap();
        }
        group_limit(root.path())
    }

    #[test]
    fn the_least_limit_of_the_ancestors_binds() {
        let files = [
            ("cg/slurm/memory.max", "9000\n"),
            ("cg/slurm/job_7/memory.max", "2000\n"),
            ("cg/slurm/job_7/step_0/memory.max", "3000\n"),
            ("cg/slurm/job_7/step_0/task/memory.max", "max\n"),
            ("cg/slurm/job_8/memory.max", "1000\n"),
        ];
        assert_eq!(limit("0::/slurm/job_7/step_0/task\n", V2, &files), Some(2000));
        assert_eq!(limit("0::/slurm/job_8\n", V2, &files), Some(1000));
        assert_eq!(limit("0::/user\n", V2, &files), None);
    }

    #[test]
    fn version_1_follows_the_memory_controller() {
        let memberships = "5:cpu,cpuacct:/other\n4:memory:/job:7/step\n0::/other\n";
        let mounts = format!("{V1}33 25 0:29 / /cg/unified rw - cgroup2 cgroup2 rw\n");
        let files = [
            ("cg/memory/memory.limit_in_bytes", "9223372036854771712\n"),
            ("cg/memory/job:7/memory.limit_in_bytes", "2000\n"),
            ("cg/memory/job:7/step/memory.limit_in_bytes", "9223372036854771712\n"),
            ("cg/memory/other/memory.limit_in_bytes", "1000\n"),
        ];
        assert_eq!(limit(memberships, &mounts, &files), Some(2000));
    }

    #[test]
    fn a_container_sees_a_part_of_the_tree() {
        let mounts = r"32 25 0:28 /pod\134x2d1 /my\040groups ro - cgroup cgroup rw,memory";
        let memberships = r"4:memory:/pod\x2d1/inner";
        let inner = ("my groups/inner/memory.limit_in_bytes", "2000\n");
        let hidden = ("my groups/memory.stat", "cache 0\nhierarchical_memory_limit 1500\n");
        assert_eq!(limit(memberships, mounts, &[inner]), Some(2000));
        assert_eq!(limit(memberships, mounts, &[inner, hidden]), Some(1500));
        assert_eq!(limit("0::/\n", V2, &[("cg/memory.max", "4000\n")]), Some(4000));
    }

    #[test]
    fn what_does_not_apply_sets_no_limit() {
        let files = [("cg/memory.max", "4000\n")];
        assert_eq!(limit("0::/../elsewhere\n", V2, &files), None);
        assert_eq!(limit("", V2, &files), None);
        assert_eq!(limit("0::/\n", "nonsense - cgroup2\n", &files), None);
    }
}
