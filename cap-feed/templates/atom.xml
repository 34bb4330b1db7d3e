<?xml version="1.0" encoding="UTF-8"?>
<feed xmlns="http://www.w3.org/2005/Atom">
<id>{{ channel.app.public_url }}{{ channel.path }}</id>
<title>{{ channel.app.config.feed.title }}</title>
<updated>{{ channel.updated.to_rfc3339() }}</updated>
<author><name>{{ channel.app.config.issuer.name }}</name></author>
<link rel="self" type="application/atom+xml" href="{{ channel.app.public_url }}{{ channel.path }}"/>
<link rel="alternate" type="text/html" href="{{ channel.app.public_url }}/"/>
{%- for item in channel.items %}
<entry>
<id>{{ item.id }}</id>
<title>{{ item.title }}</title>
<updated>{{ item.sent.to_rfc3339() }}</updated>
<link rel="alternate" type="application/cap+xml" href="{{ item.url }}"/>
{%- if let Some(page) = item.page %}
<link rel="alternate" type="text/html" href="{{ page }}"/>
{%- endif %}
{%- if let Some(summary) = item.summary %}
<summary>{{ summary }}</summary>
{%- endif %}
{%- if let Some(alert) = item.content %}
<content type="text/xml">{{ alert|safe }}</content>
{%- endif %}
</entry>
{%- endfor %}
</feed>
