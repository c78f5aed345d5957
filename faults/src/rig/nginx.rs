//! The load balancer that every client comes through.

use std::{fs, path::Path};

use tokio::process::Command;

use super::process::{Process, free_port, server_program};

pub async fn start(folder: &Path, node_ports: impl Iterator<Item = u16>) -> anyhow::Result<Process> {
    let port = free_port()?;
    let nodes: String = node_ports.map(|port| format!("server 127.0.0.1:{port} fail_timeout=1s;")).collect();
    let temporary: String = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
        .map(|kind| format!("{kind}_temp_path nginx-temp;"))
        .concat();
    // nginx itself repeats writes on another node, which is safe because each has a key or is a fix.
    let settings = format!(
        "daemon off; master_process off; pid nginx.pid; error_log stderr crit;
         events {{ worker_connections 4096; }}
         http {{
             access_log off; {temporary}
             map $http_upgrade $upgrading {{ default upgrade; '' ''; }}
             upstream nodes {{ {nodes} keepalive 32; }}
             server {{
                 listen 127.0.0.1:{port};
                 location / {{
                     proxy_pass http://nodes;
                     proxy_http_version 1.1;
                     proxy_set_header Upgrade $http_upgrade;
                     proxy_set_header Connection $upgrading;
                     proxy_next_upstream error timeout non_idempotent;
                 }}
             }}
         }}"
    );
    fs::write(folder.join("nginx.conf"), settings)?;
    let mut nginx = Command::new(server_program("nginx"));
    nginx.arg("-p").arg(folder).args(["-c", "nginx.conf", "-e", "stderr"]);
    let mut process = Process::new(nginx, port, &folder.join("nginx.log"))?;
    process.start().await?;
    Ok(process)
}
