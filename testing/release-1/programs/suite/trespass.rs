use std::net::Ipv4Addr; pub struct RayActor(Ipv4Addr);
