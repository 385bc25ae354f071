<# The figure is one piece of content, so that what it sets stays its own. #>
<# A short one sticks to what follows it, which keeps it on one page. A long one would leave a gap behind. #>
#[
#show figure: set block(breakable: true)
#block(width: 100%, spacing: 1.6em)[
<% if number %>
#figure(kind: image, gap: 1em, caption: <% if caption %>[<< caption >>]<% else %>figure.caption(separator: none)[]<% endif %>)[
<% endif %>
#block(width: 100%, sticky: << (body ~ source) | length < 5000 >>)[
#set align(start)
<% if source %>
#block(sticky: true)[<< source >>]
<% endif %>
<< body >>
]
<% if number %>
]<% if label %> << "<" ~ label ~ ">" >><% endif %>
<% else %>
#block(spacing: 0pt)
<% endif %>
]]
