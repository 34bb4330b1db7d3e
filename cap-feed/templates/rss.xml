<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0" xmlns:atom="http://www.w3.org/2005/Atom">
<channel>
<title>{{ channel.app.config.feed.title }}</title>
<link>{{ channel.app.public_url }}/</link>
<description>{{ channel.app.config.issuer.name }}</description>
<pubDate>{{ channel.updated.format("%a, %d %b %Y %H:%M:%S %z") }}</pubDate>
<atom:link rel="self" type="application/rss+xml" href="{{ channel.app.public_url }}{{ channel.path }}"/>
{%- for item in channel.items %}
<item>
<guid isPermaLink="false">{{ item.id }}</guid>
<title>{{ item.title }}</title>
<pubDate>{{ item.sent.format("%a, %d %b %Y %H:%M:%S %z") }}</pubDate>
<link>{{ item.url }}</link>
<enclosure type="application/cap+xml" length="0" url="{{ item.url }}"/>
{%- if let Some(page) = item.page %}
<comments>{{ page }}</comments>
{%- endif %}
{%- if let Some(summary) = item.summary %}
{#- Readers take a description as HTML, so it is escaped twice. #}
<description>{{ summary.replace("&", "&amp;").replace("<", "&lt;") }}</description>
{%- endif %}
</item>
{%- endfor %}
</channel>
</rss>
